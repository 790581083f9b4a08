package dev.stubsmith.infer.ownership.model;

import dev.stubsmith.infer.contracts.FieldExpression;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The expression of an {@code @EnsuresCalledMethods}: an argument, or a field of the receiver.
 *
 * @param field null for the argument itself
 */
public record ResourceExpression(int argument, @Nullable FieldInfo field) {
  public static final ResourceExpression RECEIVER = new ResourceExpression(0, null);

  public static ResourceExpression of(int argument) {
    return new ResourceExpression(argument, null);
  }

  public static ResourceExpression of(FieldInfo field) {
    return new ResourceExpression(0, field);
  }

  /** Null for an expression of any other shape, and for one that names nothing. */
  public static @Nullable ResourceExpression parse(
      String expression, MethodInfo method, Hierarchy hierarchy) {
    FieldExpression parsed = FieldExpression.parse(expression, method, hierarchy);
    if (parsed == null || parsed.fields().isEmpty()) {
      return parsed == null ? null : of(parsed.argument());
    }
    boolean ofThis = parsed.argument() == 0 && !method.isStatic() && parsed.fields().size() == 1;
    return ofThis ? of(parsed.fields().get(0)) : null;
  }

  /** As an annotation on the method names it. */
  public String expression(MethodInfo method) {
    return new FieldExpression(argument, field == null ? List.of() : List.of(field)).text(method);
  }

  /** As a reason names it. */
  public String describe(MethodInfo method) {
    String expression = expression(method);
    return expression.startsWith("#") ? "parameter " + expression.substring(1) : expression;
  }
}
