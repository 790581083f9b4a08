package dev.stubsmith.infer.exits;

import dev.stubsmith.infer.exits.ExitKey.AssumedArgument;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.claim.Value.BooleanValue;
import dev.stubsmith.stubs.claim.Value.ClassLiteral;
import dev.stubsmith.stubs.claim.Value.IntegerValue;
import dev.stubsmith.stubs.semantics.KnownAnnotation;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/** Reads and writes the elements of {@code @AssertMethod}. */
final class ExitAnnotations {

  private ExitAnnotations() {}

  /** For an {@code @AssertMethod}: the argument and value that make the method throw. */
  static @Nullable AssumedArgument failingCase(Annotation annotation, MethodInfo method) {
    if (!KnownAnnotation.ASSERT_METHOD.matches(annotation)) {
      return null;
    }
    long parameter =
        annotation.values().get("parameter") instanceof IntegerValue whole ? whole.number() : 1;
    boolean value =
        annotation.values().get("isAssertFalse") instanceof BooleanValue bool && bool.truth();
    AssumedArgument given = new AssumedArgument(method.argumentOf((int) parameter), value);
    return cases(method).contains(given) ? given : null;
  }

  /** Each boolean parameter with each of its values. */
  static List<AssumedArgument> cases(MethodInfo method) {
    if (method.descriptor().indexOf('Z') < 0) {
      return List.of();
    }
    List<AssumedArgument> cases = new ArrayList<>();
    List<Type> types = method.argumentTypes();
    for (int argument = 0; argument < types.size(); argument++) {
      if (types.get(argument).getSort() == Type.BOOLEAN) {
        cases.add(new AssumedArgument(argument, false));
        cases.add(new AssumedArgument(argument, true));
      }
    }
    return cases;
  }

  static Annotation asserting(MethodInfo method, AssumedArgument failing, String exception) {
    Annotation annotation =
        Annotation.of(KnownAnnotation.ASSERT_METHOD.type())
            .with("value", new ClassLiteral(exception));
    int parameter = method.parameterOf(failing.argument());
    if (parameter != 1) {
      annotation = annotation.with("parameter", new IntegerValue(parameter));
    }
    return failing.value() ? annotation.with("isAssertFalse", new BooleanValue(true)) : annotation;
  }

  /** The exception that an {@code @AssertMethod} names, as it was written. */
  static String exceptionOf(Annotation annotation) {
    return annotation.values().get("value") instanceof ClassLiteral literal
        ? literal.name()
        : "java.lang.AssertionError";
  }
}
