package dev.stubsmith.infer.nullness.contract;

import dev.stubsmith.infer.contracts.FieldExpression;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.List;

/** One expression of a {@code @RequiresNonNull}: a field of {@code this}, or a static one. */
record FieldOnEntry(MethodInfo method, FieldInfo field) {
  FieldExpression expression() {
    return new FieldExpression(field.isStatic() ? FieldExpression.STATIC : 0, List.of(field));
  }
}
