package dev.stubsmith.infer.nullness.model;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.effects.EffectFindings;
import dev.stubsmith.infer.effects.EffectsAnalysis;
import dev.stubsmith.infer.fact.Fact;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.semantics.KnownAnnotation;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/** What a call really writes, and what a checker is told that it writes. Thread-safe. */
public final class CalleeWrites {
  /**
   * A bound on a method's writes that a checker sees.
   *
   * @param claim the claim that gives it, if it is ours
   */
  public record VisibleBound(KnownAnnotation annotation, @Nullable Claim claim) {}

  private final EffectFindings effects;
  private final ContractAnnotations annotations;
  private final SlotResolver slots;
  private final Map<MethodInfo, Optional<VisibleBound>> bounds = new ConcurrentHashMap<>();

  public CalleeWrites(AnalysisContext context) {
    effects = context.findings(new EffectsAnalysis());
    annotations = new ContractAnnotations(context);
    slots = new SlotResolver(context.hierarchy());
  }

  /** Whether a store, a call or an {@code invokedynamic} may assign a field. */
  public boolean mayWrite(AbstractInsnNode insn, FieldInfo field) {
    if (insn instanceof MethodInsnNode call) {
      return effects.mayWrite(call, field);
    }
    return insn instanceof FieldInsnNode store
        ? store.name.equals(field.name())
        : insn instanceof InvokeDynamicInsnNode && !joinsStrings(insn);
  }

  /** Whether such an instruction certainly writes nothing that existed before it. */
  public boolean writesNothing(AbstractInsnNode call) {
    MethodInfo callee = slots.callee(call);
    return callee != null ? writesNothing(callee) : joinsStrings(call);
  }

  public boolean writesNothing(MethodInfo method) {
    return effects.writesNothing(method);
  }

  /** Whether {@code @Pure} may say that without misleading a checker in some caller. */
  public boolean mayBeMarkedSideEffectFree(MethodInfo method) {
    return effects.mayBeMarkedSideEffectFree(method);
  }

  /** Whether it is a string concatenation that calls no {@code toString} of the program's. */
  public static boolean joinsStrings(AbstractInsnNode insn) {
    return insn instanceof InvokeDynamicInsnNode site
        && site.bsm.getOwner().endsWith("/StringConcatFactory")
        && Stream.of(Type.getArgumentTypes(site.desc))
            .allMatch(
                type ->
                    type.getSort() != Type.OBJECT
                        || type.getClassName().equals("java.lang.String"));
  }

  public @Nullable VisibleBound visibleBound(MethodInfo callee) {
    return bounds.computeIfAbsent(callee, this::findBound).orElse(null);
  }

  private Optional<VisibleBound> findBound(MethodInfo callee) {
    Optional<VisibleBound> ours =
        (callee.isSynthetic() ? List.<Fact>of() : effects.factsAbout(callee))
            .stream()
                .filter(Fact::isNew)
                .map(
                    fact ->
                        new VisibleBound(
                            KnownAnnotation.of(fact.claim().annotation()), fact.claim()))
                .findFirst();
    Optional<VisibleBound> declared =
        annotations.seenOn(callee).stream()
            .map(KnownAnnotation::of)
            .filter(KnownAnnotation::boundsWrites)
            .min(Comparator.naturalOrder())
            .map(annotation -> new VisibleBound(annotation, null));
    // The checker goes by a stock annotation even where ours stands beside it.
    return declared
        .filter(bound -> bound.annotation() != KnownAnnotation.WRITES_FIELDS)
        .or(() -> ours)
        .or(() -> declared);
  }
}
