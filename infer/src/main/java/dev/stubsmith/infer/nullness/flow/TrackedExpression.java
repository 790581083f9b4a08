package dev.stubsmith.infer.nullness.flow;

import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A source expression whose nullness the dataflow tracks, rebuilt from the operand stack. */
public sealed interface TrackedExpression {
  /** The expressions directly inside this one. */
  default List<TrackedExpression> operands() {
    return List.of();
  }

  /** Whether the test accepts this expression or one inside it. */
  default boolean contains(Predicate<TrackedExpression> test) {
    if (test.test(this)) {
      return true;
    }
    for (TrackedExpression operand : operands()) {
      if (operand.contains(test)) {
        return true;
      }
    }
    return false;
  }

  /** How deeply expressions are nested in this one. */
  default int depth() {
    int deepest = 0;
    for (TrackedExpression operand : operands()) {
      deepest = Math.max(deepest, operand.depth() + 1);
    }
    return deepest;
  }

  /** A parameter or local variable. */
  record LocalSlot(int slot) implements TrackedExpression {
    /** The receiver of an instance method. */
    public static final TrackedExpression THIS = new LocalSlot(0);

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof LocalSlot that && slot == that.slot;
    }

    @Override
    public int hashCode() {
      return slot;
    }
  }

  /** A constant, as an argument or an index. */
  record ConstantOperand(String text) implements TrackedExpression {}

  /** A field; a static one has no receiver. */
  record FieldRead(@Nullable TrackedExpression receiver, FieldInfo field)
      implements TrackedExpression {
    /** A field of {@code this}, or a static one. */
    public static FieldRead own(FieldInfo field) {
      return new FieldRead(field.isStatic() ? null : LocalSlot.THIS, field);
    }

    @Override
    public List<TrackedExpression> operands() {
      return receiver == null ? List.of() : List.of(receiver);
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof FieldRead that
          && field.equals(that.field)
          && Objects.equals(receiver, that.receiver);
    }

    @Override
    public int hashCode() {
      return 31 * field.hashCode() + Objects.hashCode(receiver);
    }
  }

  /** A call, whose operands start with the receiver. */
  record CallExpression(MethodInfo method, List<TrackedExpression> operands)
      implements TrackedExpression {}

  /** Arithmetic, a conversion or an array's length. */
  record OperatorResult(int opcode, List<TrackedExpression> operands)
      implements TrackedExpression {}

  /** An element of an array. */
  record ElementRead(TrackedExpression array, TrackedExpression index)
      implements TrackedExpression {
    @Override
    public List<TrackedExpression> operands() {
      return List.of(array, index);
    }
  }
}
