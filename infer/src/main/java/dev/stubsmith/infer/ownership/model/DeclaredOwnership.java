package dev.stubsmith.infer.ownership.model;

import dev.stubsmith.infer.contracts.AnnotationSource;
import dev.stubsmith.infer.contracts.Contracts;
import dev.stubsmith.infer.contracts.DeclaredAnnotation;
import dev.stubsmith.infer.contracts.TrustPolicy;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.program.Program;
import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.claim.Member;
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

  public @Nullable Annotation on(MethodInfo method, Target target, String annotation) {
    DeclaredAnnotation found = find(contracts.on(method), target, annotation);
    return found == null || found.source() == AnnotationSource.BUILT_IN ? null : found.annotation();
  }

  public boolean has(MethodInfo method, Target target, String annotation) {
    return on(method, target, annotation) != null;
  }

  /** Whether the class or method has the annotation itself. */
  public boolean has(Program program, Member member, String annotation) {
    MethodInfo method = member.isMethod() ? program.method(member) : null;
    ClassInfo type = program.classOf(member);
    return method != null
        ? has(method, Target.METHOD, annotation)
        : type != null && on(type, annotation) != null;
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
      DeclaredAnnotation found =
          find(contracts.on(goal.method()), goal.target(), goal.annotation());
      boolean corrected = goal instanceof MethodGoal.AliasedResult && isFalseAlias(goal.method());
      return found == null || corrected || found.source() == AnnotationSource.BUILT_IN
          ? null
          : found;
    }
    for (DeclaredAnnotation declared : inherited(goal.method())) {
      Annotation annotation = declared.annotation();
      if (calls.subject().elements()) {
        boolean isVarargs =
            calls.subject().field() == null
                && calls.subject().argument() == calls.method().argumentTypes().size() - 1;
        if (isVarargs
            && !calls.onThrow()
            && annotation.type().equals(calls.annotation())
            && annotation.texts("value").contains(calls.name())) {
          return declared;
        }
      } else if (annotation.type().equals(calls.annotation())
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

  /** Whether the annotated JDK wrongly calls the method's new result an alias. */
  public boolean isFalseAlias(MethodInfo method) {
    return isBuiltIn(contracts.on(method), KnownAnnotation.OWNING);
  }

  /** Whether a contract of ours, which no checker sees, says that the result is only lent. */
  public boolean lendsByContract(MethodInfo method) {
    return !method.owner().isInput() && isBuiltIn(inherited(method), KnownAnnotation.NOT_OWNING);
  }

  private static boolean isBuiltIn(List<DeclaredAnnotation> all, KnownAnnotation annotation) {
    return all.stream()
        .anyMatch(
            declared ->
                declared.source() == AnnotationSource.BUILT_IN
                    && annotation.matches(declared.annotation()));
  }

  /**
   * The annotations by which this answer of a method like {@code isClosed} means that {@code name}
   * was called.
   */
  public List<DeclaredAnnotation> meaningCalled(MethodInfo query, boolean answer, String name) {
    return inherited(query).stream()
        .filter(
            declared -> {
              Annotation annotation = declared.annotation();
              return KnownAnnotation.ENSURES_CALLED_METHODS_IF.matches(annotation)
                  && annotation.texts("expression").contains("this")
                  && annotation.texts("methods").contains(name)
                  && new Value.BooleanValue(answer).equals(annotation.values().get("result"));
            })
        .toList();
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
