package dev.stubsmith.infer.effects.contract;

import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.claim.Annotation;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A trusted promise about a method's effects.
 *
 * @param source the method that carries it: the one asked about, or one that it overrides
 * @param bound null where a built-in {@code @Pipeline} stands in for it
 * @param marks the refinements of the built-in contracts, which jdk.astub describes
 */
public record EffectContract(
    MethodInfo source, @Nullable Annotation bound, List<Annotation> marks) {
  static final String MARK_PACKAGE = "dev.stubsmith.contract.";

  public boolean has(String mark) {
    return mark(mark) != null;
  }

  public @Nullable Annotation mark(String name) {
    for (Annotation mark : marks) {
      if (mark.simpleName().equals(name)) {
        return mark;
      }
    }
    return null;
  }
}
