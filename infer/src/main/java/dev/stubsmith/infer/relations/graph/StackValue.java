package dev.stubsmith.infer.relations.graph;

import dev.stubsmith.linear.LinearExpression;
import dev.stubsmith.linear.StorageLocation;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A symbolic value on the operand stack.
 *
 * @param amount an integer's value or a reference's length, over locals and temporaries only
 * @param place where the same reference can still be found
 * @param size in stack slots
 */
record StackValue(
    LinearExpression amount, @Nullable StorageLocation place, int size, boolean isNull) {
  static StackValue of(LinearExpression amount, int size) {
    return new StackValue(amount, null, size, false);
  }

  StackValue at(@Nullable StorageLocation other) {
    return new StackValue(amount, other, size, isNull);
  }

  /** Drops the access path, if part of it has changed. */
  StackValue after(Predicate<Object> changed) {
    return place != null && place.dependsOn(changed) ? at(null) : this;
  }
}
