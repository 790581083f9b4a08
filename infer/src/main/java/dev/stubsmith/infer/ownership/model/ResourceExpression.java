package dev.stubsmith.infer.ownership.model;

import dev.stubsmith.infer.contracts.FieldExpression;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.flow.ValueOrigins;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.FieldInsnNode;

/**
 * The expression of an {@code @EnsuresCalledMethods}: an argument, or a field of the receiver.
 *
 * @param field null for the argument itself
 * @param elements whether it stands for each element of that array or collection
 */
public record ResourceExpression(int argument, @Nullable FieldInfo field, boolean elements) {
  public static final ResourceExpression RECEIVER = of(0);

  public static ResourceExpression of(int argument) {
    return new ResourceExpression(argument, null, false);
  }

  public static ResourceExpression of(FieldInfo field) {
    return new ResourceExpression(0, field, false);
  }

  public ResourceExpression eachElement() {
    return new ResourceExpression(argument, field, true);
  }

  /** Null for an expression of any other shape, and for one that names nothing. */
  public static @Nullable ResourceExpression parse(
      String expression, MethodInfo method, Hierarchy hierarchy) {
    if (expression.endsWith("[]")) {
      ResourceExpression whole =
          parse(expression.substring(0, expression.length() - 2), method, hierarchy);
      return whole == null ? null : whole.eachElement();
    }
    FieldExpression parsed = FieldExpression.parse(expression, method, hierarchy);
    if (parsed == null || parsed.fields().isEmpty()) {
      return parsed == null ? null : of(parsed.argument());
    }
    boolean ofThis = parsed.argument() == 0 && !method.isStatic() && parsed.fields().size() == 1;
    return ofThis ? of(parsed.fields().get(0)) : null;
  }

  /** As an annotation on the method names it. */
  public String expression(MethodInfo method) {
    return new FieldExpression(argument, field == null ? List.of() : List.of(field)).text(method)
        + (elements ? "[]" : "");
  }

  /** As a reason names it. */
  public String describe(MethodInfo method) {
    String expression = expression(method);
    return expression.startsWith("#") ? "parameter " + expression.substring(1) : expression;
  }

  /** Whether the value is always the argument, or read from the receiver's field. */
  public boolean isValue(Hierarchy hierarchy, MethodFlow flow, ValueOrigins value) {
    if (field == null) {
      return value.isOnly(ValueOrigins.ofArgument(argument));
    }
    return flow.soleSource(value) instanceof FieldInsnNode read
        && field.equals(hierarchy.resolve(read))
        && flow.isThis(value.get(0), 0);
  }
}
