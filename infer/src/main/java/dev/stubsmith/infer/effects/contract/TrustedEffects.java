package dev.stubsmith.infer.effects.contract;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.contracts.AnnotationSource;
import dev.stubsmith.infer.contracts.DeclaredAnnotation;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.semantics.KnownAnnotation;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;

/** The look-up of the effect contract that a method has or inherits. Thread-safe. */
public final class TrustedEffects {

  private final AnalysisContext context;
  private final Map<MethodInfo, Optional<EffectContract>> contracts = new ConcurrentHashMap<>();

  public TrustedEffects(AnalysisContext context) {
    this.context = context;
  }

  /** Null if there is none. */
  public @Nullable EffectContract of(MethodInfo method) {
    Optional<EffectContract> known = contracts.get(method);
    if (known == null) {
      known = Optional.ofNullable(find(context.hierarchy().unbridged(method), method));
      contracts.put(method, known);
    }
    return known.orElse(null);
  }

  private @Nullable EffectContract find(MethodInfo method, MethodInfo asked) {
    // The annotations of a public class's inherited method lie on the bridge that exposes it.
    Set<MethodInfo> family = new LinkedHashSet<>(List.of(asked, method));
    family.addAll(context.hierarchy().overridden(method));
    for (AnnotationSource source : AnnotationSource.values()) {
      for (MethodInfo member : family) {
        EffectContract contract = declaredOn(member, source);
        if (contract != null) {
          return contract.has("Untrusted") ? null : contract;
        }
      }
    }
    return null;
  }

  private @Nullable EffectContract declaredOn(MethodInfo method, AnnotationSource source) {
    Annotation bound = null;
    List<Annotation> marks = new ArrayList<>();
    for (Annotation annotation : context.trust().from(source, method)) {
      if (KnownAnnotation.of(annotation).boundsWrites()) {
        bound = annotation;
      } else if (annotation.type().startsWith(EffectContract.MARK_PACKAGE)) {
        marks.add(annotation);
      }
    }
    EffectContract contract = new EffectContract(method, bound, marks);
    boolean piped =
        source == AnnotationSource.BUILT_IN
            && method.has(Opcodes.ACC_PUBLIC)
            && isPipeline(method.owner());
    return bound != null || piped || contract.has("Untrusted") ? contract : null;
  }

  /** Whether a built-in contract marks the type as a stream, or as a maker of its parts. */
  public boolean isPipeline(ClassInfo type) {
    for (DeclaredAnnotation declared :
        type.origin().isJdk() ? context.contracts().on(type) : List.<DeclaredAnnotation>of()) {
      if (declared.annotation().type().equals(EffectContract.MARK_PACKAGE + "Pipeline")) {
        return true;
      }
    }
    return false;
  }
}
