package dev.stubsmith.infer.ownership.model;

import dev.stubsmith.infer.contracts.AnnotationSource;
import dev.stubsmith.infer.contracts.Contracts;
import dev.stubsmith.infer.contracts.DeclaredAnnotation;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.claim.Target;
import dev.stubsmith.stubs.claim.Value;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The ownership annotations that are already there, whoever wrote them. */
public final class DeclaredOwnership {
  private final Contracts contracts;
  private final Hierarchy hierarchy;

  DeclaredOwnership(Contracts contracts, Hierarchy hierarchy) {
    this.contracts = contracts;
    this.hierarchy = hierarchy;
  }

  @Nullable Annotation on(ClassInfo type, String annotation) {
    return annotationOf(find(contracts.on(type), Target.CLASS, annotation));
  }

  public @Nullable Annotation on(FieldInfo field, String annotation) {
    return annotationOf(find(contracts.on(field), Target.FIELD, annotation));
  }

  @Nullable Annotation on(MethodInfo method, Target target, String annotation) {
    return annotationOf(find(contracts.on(method), target, annotation));
  }

  public boolean has(MethodInfo method, Target target, String annotation) {
    return on(method, target, annotation) != null;
  }

  /** Whether the method or one that it overrides has the annotation, alone or repeated. */
  public boolean hasOrInherits(MethodInfo method, String annotation) {
    return inherited(method).stream()
        .map(declared -> declared.annotation().type())
        .anyMatch(type -> type.equals(annotation) || type.equals(annotation + ".List"));
  }

  /** The annotation that already makes this promise, if any. */
  public @Nullable DeclaredAnnotation stating(MethodGoal.AnnotationGoal goal) {
    if (!(goal instanceof MethodGoal.CallsMethod calls)) {
      return find(contracts.on(goal.method()), goal.target(), goal.annotation());
    }
    for (DeclaredAnnotation declared : inherited(goal.method())) {
      Annotation annotation = declared.annotation();
      if (annotation.type().equals(calls.annotation())
          && annotation.texts("methods").contains(calls.name())
          && annotation.texts("value").stream()
              .anyMatch(
                  text ->
                      calls
                          .subject()
                          .equals(ResourceExpression.parse(text, calls.method(), hierarchy)))) {
        return declared;
      }
    }
    return null;
  }

  /** Whether this answer of a method like {@code isClosed} means that {@code name} was called. */
  public boolean meansCalled(MethodInfo query, boolean answer, String name) {
    return inherited(query).stream()
        .map(DeclaredAnnotation::annotation)
        .anyMatch(
            annotation ->
                annotation.type().equals(OwnershipAnnotations.ENSURES_IF)
                    && annotation.texts("expression").contains("this")
                    && annotation.texts("methods").contains(name)
                    && new Value.BooleanValue(answer).equals(annotation.values().get("result")));
  }

  /** The inputs' own purity annotations do not count, as an earlier run may have added them. */
  public boolean isTrustedPure(MethodInfo method) {
    boolean pure = false;
    for (DeclaredAnnotation declared : contracts.on(method)) {
      String type = declared.annotation().type();
      // Our own contracts correct the annotated JDK, which calls System.arraycopy pure.
      if (declared.source() == AnnotationSource.BUILT_IN
          && OwnershipAnnotations.IMPURE.contains(type)) {
        return false;
      }
      pure |=
          (type.equals(OwnershipAnnotations.PURE)
                  || type.equals(OwnershipAnnotations.SIDE_EFFECT_FREE))
              && isTrusted(method, declared);
    }
    return pure;
  }

  /** Whether an annotation is a contract, not a claim that the inputs make about themselves. */
  public static boolean isTrusted(MethodInfo method, DeclaredAnnotation declared) {
    return !method.owner().isInput() || declared.source() != AnnotationSource.CLASS_FILE;
  }

  private List<DeclaredAnnotation> inherited(MethodInfo method) {
    List<DeclaredAnnotation> all = new ArrayList<>(contracts.on(method));
    hierarchy.overridden(method).forEach(parent -> all.addAll(contracts.on(parent)));
    return all;
  }

  private static @Nullable DeclaredAnnotation find(
      List<DeclaredAnnotation> all, Target target, String annotation) {
    for (DeclaredAnnotation declared : all) {
      if (declared.target().equals(target) && declared.annotation().type().equals(annotation)) {
        return declared;
      }
    }
    return null;
  }

  private static @Nullable Annotation annotationOf(@Nullable DeclaredAnnotation declared) {
    return declared == null ? null : declared.annotation();
  }
}
