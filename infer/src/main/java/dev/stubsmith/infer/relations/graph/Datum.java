package dev.stubsmith.infer.relations.graph;

import dev.stubsmith.linear.Linear;
import dev.stubsmith.linear.Place;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A value on the operand stack.
 *
 * @param amount an integer's value or a reference's length, over locals and temporaries only
 * @param place where the same reference can still be found
 * @param size in stack slots
 */
record Datum(Linear amount, @Nullable Place place, int size, boolean isNull) {
  static Datum of(Linear amount, int size) {
    return new Datum(amount, null, size, false);
  }

  Datum at(@Nullable Place other) {
    return new Datum(amount, other, size, isNull);
  }

  /** Without its place, if the way there has changed. */
  Datum after(Predicate<Object> changed) {
    return place != null && place.dependsOn(changed) ? at(null) : this;
  }
}
