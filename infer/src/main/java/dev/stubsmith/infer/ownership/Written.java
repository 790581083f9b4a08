package dev.stubsmith.infer.ownership;

import dev.stubsmith.infer.contracts.Contracts;
import dev.stubsmith.infer.contracts.Declared;
import dev.stubsmith.infer.contracts.Source;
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
final class Written {
  private final Contracts contracts;
  private final Hierarchy hierarchy;

  Written(Contracts contracts, Hierarchy hierarchy) {
    this.contracts = contracts;
    this.hierarchy = hierarchy;
  }

  @Nullable Annotation on(ClassInfo type, String annotation) {
    return annotationOf(find(contracts.on(type), Target.CLASS, annotation));
  }

  @Nullable Annotation on(FieldInfo field, String annotation) {
    return annotationOf(find(contracts.on(field), Target.FIELD, annotation));
  }

  @Nullable Annotation on(MethodInfo method, Target target, String annotation) {
    return annotationOf(find(contracts.on(method), target, annotation));
  }

  boolean has(MethodInfo method, Target target, String annotation) {
    return on(method, target, annotation) != null;
  }

  /** Whether the method or one that it overrides has the annotation, alone or repeated. */
  boolean hasOrInherits(MethodInfo method, String annotation) {
    return inherited(method).stream()
        .map(declared -> declared.annotation().type())
        .anyMatch(type -> type.equals(annotation) || type.equals(annotation + ".List"));
  }

  /** The annotation that already makes this promise, if any. */
  @Nullable Declared stating(Goal.Stated goal) {
    if (!(goal instanceof Goal.Calls calls)) {
      return find(contracts.on(goal.method()), goal.target(), goal.annotation());
    }
    for (Declared declared : inherited(goal.method())) {
      Annotation annotation = declared.annotation();
      if (annotation.type().equals(calls.annotation())
          && annotation.texts("methods").contains(calls.name())
          && annotation.texts("value").stream()
              .anyMatch(
                  text -> calls.subject().equals(Subject.parse(text, calls.method(), hierarchy)))) {
        return declared;
      }
    }
    return null;
  }

  /** Whether this answer of a method like {@code isClosed} means that {@code name} was called. */
  boolean meansCalled(MethodInfo query, boolean answer, String name) {
    return inherited(query).stream()
        .map(Declared::annotation)
        .anyMatch(
            annotation ->
                annotation.type().equals(Names.ENSURES_IF)
                    && annotation.texts("expression").contains("this")
                    && annotation.texts("methods").contains(name)
                    && new Value.Bool(answer).equals(annotation.values().get("result")));
  }

  /** The inputs' own purity annotations do not count, as an earlier run may have added them. */
  boolean isTrustedPure(MethodInfo method) {
    boolean pure = false;
    for (Declared declared : contracts.on(method)) {
      String type = declared.annotation().type();
      // Our own contracts correct the annotated JDK, which calls System.arraycopy pure.
      if (declared.source() == Source.BUILT_IN && Names.IMPURE.contains(type)) {
        return false;
      }
      pure |=
          (type.equals(Names.PURE) || type.equals(Names.SIDE_EFFECT_FREE))
              && isTrusted(method, declared);
    }
    return pure;
  }

  /** Whether an annotation is a contract, not a claim that the inputs make about themselves. */
  static boolean isTrusted(MethodInfo method, Declared declared) {
    return !method.owner().isInput() || declared.source() != Source.CLASS_FILE;
  }

  private List<Declared> inherited(MethodInfo method) {
    List<Declared> all = new ArrayList<>(contracts.on(method));
    hierarchy.overridden(method).forEach(parent -> all.addAll(contracts.on(parent)));
    return all;
  }

  private static @Nullable Declared find(List<Declared> all, Target target, String annotation) {
    for (Declared declared : all) {
      if (declared.target().equals(target) && declared.annotation().type().equals(annotation)) {
        return declared;
      }
    }
    return null;
  }

  private static @Nullable Annotation annotationOf(@Nullable Declared declared) {
    return declared == null ? null : declared.annotation();
  }
}
