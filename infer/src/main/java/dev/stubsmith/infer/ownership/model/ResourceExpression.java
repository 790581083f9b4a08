package dev.stubsmith.infer.ownership.model;

import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.MethodInfo;
import org.jspecify.annotations.Nullable;

/**
 * What an {@code @EnsuresCalledMethods} is about: an argument, or a field of the receiver.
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
    String text = expression.strip();
    if (text.matches("#[1-9]\\d{0,2}")) {
      int argument = method.argumentOf(Integer.parseInt(text.substring(1)));
      return argument < method.argumentTypes().size() ? of(argument) : null;
    }
    if (method.isStatic()) {
      return null;
    }
    if (text.equals("this")) {
      return RECEIVER;
    }
    FieldInfo field = hierarchy.field(method.owner(), text.replaceFirst("^this\\.", ""));
    return field == null || field.isStatic() ? null : of(field);
  }

  /** As an annotation on the method names it. */
  public String expression(MethodInfo method) {
    if (field != null) {
      return "this." + field.name();
    }
    return argument == 0 && !method.isStatic() ? "this" : "#" + method.parameterOf(argument);
  }

  /** As a reason names it. */
  public String describe(MethodInfo method) {
    String expression = expression(method);
    return expression.startsWith("#") ? "parameter " + expression.substring(1) : expression;
  }
}
