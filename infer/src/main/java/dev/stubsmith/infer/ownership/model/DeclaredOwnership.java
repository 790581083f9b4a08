package dev.stubsmith.infer.ownership.model;

import dev.stubsmith.infer.contracts.Contracts;
import dev.stubsmith.infer.contracts.DeclaredAnnotation;
import dev.stubsmith.infer.contracts.TrustPolicy;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.claim.Target;
import dev.stubsmith.stubs.claim.Value;
import dev.stubsmith.stubs.semantics.KnownAnnotation;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A look-up of the ownership annotations that members already have, from any source. */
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
                KnownAnnotation.ENSURES_CALLED_METHODS_IF.matches(annotation)
                    && annotation.texts("expression").contains("this")
                    && annotation.texts("methods").contains(name)
                    && new Value.BooleanValue(answer).equals(annotation.values().get("result")));
  }

  /** Whether a trusted contract says that the method writes nothing. */
  public boolean isTrustedPure(MethodInfo method) {
    Annotation bound =
        new TrustPolicy(contracts)
            .first(
                method,
                annotation ->
                    KnownAnnotation.of(annotation).boundsWrites()
                        || annotation.simpleName().equals("Untrusted"));
    return bound != null
        && KnownAnnotation.of(bound).meansNoWrites()
        && TrustPolicy.trustsOverImplementations(method);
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
