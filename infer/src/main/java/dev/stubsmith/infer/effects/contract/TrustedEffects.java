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

  /** {@code LinkedHashMap}, if the inputs may make one whose look-ups change its order. */
  private final @Nullable ClassInfo accessOrdered;

  private final Map<MethodInfo, Optional<EffectContract>> contracts = new ConcurrentHashMap<>();

  public TrustedEffects(AnalysisContext context) {
    this.context = context;
    this.accessOrdered =
        context.uses().calleesNamed("<init>").stream()
            .filter(
                constructor ->
                    constructor.owner().name().equals("java/util/LinkedHashMap")
                        && constructor.descriptor().equals("(IFZ)V"))
            .map(MethodInfo::owner)
            .findFirst()
            .orElse(null);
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
    MethodInfo reordering = reorderingLookUp(method);
    EffectContract ofLinked =
        reordering == null ? null : declaredOn(reordering, AnnotationSource.BUILT_IN);
    if (ofLinked != null) {
      return ofLinked;
    }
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

  /**
   * The look-up that a call of the method may run on a map in access order; null if there is none.
   */
  private @Nullable MethodInfo reorderingLookUp(MethodInfo method) {
    return accessOrdered != null
            && (method.name().equals("get") || method.name().equals("getOrDefault"))
            && context.hierarchy().isSubtype(accessOrdered, method.owner().name())
        ? accessOrdered.method(method.name(), method.descriptor())
        : null;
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
