package dev.stubsmith.infer.nullness.flow;

import dev.stubsmith.infer.contracts.FieldExpression;
import dev.stubsmith.infer.program.MethodInfo;

/** One expression of an {@code @EnsuresNonNull} or {@code @EnsuresNonNullIf}. */
public record Postcondition(MethodInfo method, ExitCondition when, FieldExpression expression) {
  /** The returns after which a postcondition holds. */
  public enum ExitCondition {
    ALWAYS,
    IF_TRUE,
    IF_FALSE;

    public static ExitCondition of(boolean result) {
      return result ? IF_TRUE : IF_FALSE;
    }
  }

  /** The same promise, made by another method of the override family. */
  public Postcondition on(MethodInfo other) {
    return new Postcondition(other, when, expression);
  }

  public boolean isAboutParameter() {
    return expression.fields().isEmpty();
  }
}
