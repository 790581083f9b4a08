package dev.stubsmith.linear;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** A closed interval of integers. */
public record Interval(long low, long high) {
  public static final Interval BYTE = new Interval(Byte.MIN_VALUE, Byte.MAX_VALUE);
  public static final Interval SHORT = new Interval(Short.MIN_VALUE, Short.MAX_VALUE);
  public static final Interval CHAR = new Interval(Character.MIN_VALUE, Character.MAX_VALUE);
  public static final Interval INT = new Interval(Integer.MIN_VALUE, Integer.MAX_VALUE);

  /** The longs that the domain tracks exactly. Larger ones would overflow the domain's own sums. */
  public static final Interval TRACKED = new Interval(-(1L << 42), 1L << 42);

  /**
   * The values that an expression can take. Only here does it count that no {@code int} exceeds
   * {@link Integer#MAX_VALUE}; as constraints, such bounds would crowd out the useful ones.
   */
  static Interval of(Polyhedron state, LinearExpression value) {
    Interval plain = new Interval(state.minimum(value), state.maximum(value));
    if (INT.contains(plain)) {
      return plain;
    }
    Polyhedron bounded = state.copy();
    BitSet variables = state.variables();
    value.addVariablesTo(variables);
    for (int variable = -1; (variable = variables.nextSetBit(variable + 1)) >= 0; ) {
      if (VariableSort.of(variable) != VariableSort.LONG) {
        LinearExpression reduced = bounded.reduce(LinearExpression.of(variable));
        bounded.restrict(reduced.plus(-INT.low));
        bounded.restrict(reduced.negated().plus(INT.high));
      }
    }
    // If that leaves no point, an addition has overflowed; then the plain bounds are all there is.
    Interval range = new Interval(bounded.minimum(value), bounded.maximum(value));
    return range.low <= range.high ? range : plain;
  }

  /** The range of {@code byte}, {@code short} or {@code char}; null for any other type's name. */
  public static @Nullable Interval ofNarrowType(String name) {
    return switch (name) {
      case "byte" -> BYTE;
      case "short" -> SHORT;
      case "char" -> CHAR;
      default -> null;
    };
  }

  public boolean contains(long value) {
    return low <= value && value <= high;
  }

  boolean contains(Interval other) {
    return contains(other.low) && contains(other.high);
  }

  /** Keeps the points at which the value lies in this range. */
  public void assume(Polyhedron state, LinearExpression value) {
    state.assume(value.plus(-low));
    state.assume(value.negated().plus(high));
  }

  /** Over-approximates {@code value == constant}, for a constant outside {@link #TRACKED}. */
  public static LinearExpression beyondTracked(LinearExpression value, long constant) {
    return value.times(Long.signum(constant)).plus(-TRACKED.high);
  }
}
