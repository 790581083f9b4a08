package dev.stubsmith.linear;

/**
 * Abstract transfer functions for Java's integer operations other than addition and subtraction.
 * Those two are assumed not to overflow; these conclude something only where overflow is
 * impossible.
 */
public enum IntegerOperator {
  MULTIPLY,
  DIVIDE,
  REMAINDER,
  SHIFT_LEFT,
  SHIFT_RIGHT,
  UNSIGNED_SHIFT_RIGHT,
  AND,
  OR,
  XOR,
  MIN,
  MAX,
  FLOOR_MOD,
  // These ignore the right operand.
  NEGATE,
  ABS,
  TO_INT,
  TO_SHORT,
  TO_CHAR,
  TO_BYTE;

  /** Larger factors and divisors give only signs and rough bounds. */
  private static final int MAX_FACTOR = 1 << 16;

  /**
   * Sets {@code result}, which neither operand may mention. Its sort tells whether the operation is
   * on ints or on longs.
   */
  public void apply(Polyhedron state, int result, LinearExpression left, LinearExpression right) {
    state.forget(result);
    if (state.isEmpty()) {
      return;
    }
    LinearExpression value = LinearExpression.of(result);
    switch (this) {
      case MULTIPLY -> multiply(state, result, left, right);
      case DIVIDE -> divide(state, value, left, right);
      case REMAINDER -> remainder(state, value, left, right);
      case SHIFT_LEFT, SHIFT_RIGHT, UNSIGNED_SHIFT_RIGHT -> shift(state, result, left, right);
      case AND -> {
        atMostIfNotNegative(state, value, left);
        atMostIfNotNegative(state, value, right);
      }
      case OR, XOR -> {
        if (state.entails(left) && state.entails(right)) {
          atMostIfNotNegative(state, value, left.plus(right));
        }
      }
      case MIN -> choose(state, result, right.minus(left), left, right);
      case MAX -> choose(state, result, left.minus(right), left, right);
      case FLOOR_MOD -> {
        if (state.entails(right)) {
          state.assume(value);
          state.learn(right.minus(value).plus(-1));
        }
      }
      case NEGATE -> {
        // The least value is its own negation, which is less than the true one.
        if (Interval.of(state, left).low() > exact(result).low()) {
          state.assign(result, left.negated());
        } else {
          state.assume(left.negated().minus(value));
        }
      }
      case ABS -> {
        // The least int is its own absolute value.
        if (Interval.of(state, left).low() > exact(result).low()) {
          choose(state, result, left, left, left.negated());
        }
      }
      case TO_INT -> narrow(state, result, left, Interval.INT);
      case TO_SHORT -> narrow(state, result, left, Interval.SHORT);
      case TO_CHAR -> narrow(state, result, left, Interval.CHAR);
      case TO_BYTE -> narrow(state, result, left, Interval.BYTE);
    }
  }

  /** The range in which a result neither wraps around nor is too large for the domain. */
  private static Interval exact(int result) {
    return VariableSort.of(result) == VariableSort.LONG ? Interval.TRACKED : Interval.INT;
  }

  private static void multiply(
      Polyhedron state, int result, LinearExpression left, LinearExpression right) {
    Interval a = Interval.of(state, left);
    Interval b = Interval.of(state, right);
    // In floating point, since the product of the bounds may overflow a long.
    if (magnitude(a) * magnitude(b) > exact(result).high()) {
      return;
    }
    LinearExpression value = LinearExpression.of(result);
    if (a.low() == a.high() && magnitude(a) <= MAX_FACTOR) {
      state.assign(result, right.times(a.low()));
    } else if (b.low() == b.high() && magnitude(b) <= MAX_FACTOR) {
      state.assign(result, left.times(b.low()));
    } else if (a.low() >= 0 && b.low() >= 0) {
      state.assume(value.minus(left.times(Math.min(b.low(), MAX_FACTOR))));
      state.assume(value.minus(right.times(Math.min(a.low(), MAX_FACTOR))));
      new Interval(a.low() * b.low(), a.high() * b.high()).assume(state, value);
    }
  }

  private static double magnitude(Interval range) {
    return Math.max(Math.abs((double) range.low()), Math.abs((double) range.high()));
  }

  private static void divide(
      Polyhedron state, LinearExpression quotient, LinearExpression left, LinearExpression right) {
    long divisor = state.minimum(right);
    if (divisor > 0 && divisor <= MAX_FACTOR && divisor == state.maximum(right)) {
      long below = state.entails(left) ? 0 : 1 - divisor;
      long above = state.entails(left.negated()) ? 0 : divisor - 1;
      new Interval(below, above).assume(state, left.minus(quotient.times(divisor)));
    } else if (divisor >= 0) {
      atMostIfNotNegative(state, quotient, left);
    }
  }

  private static void remainder(
      Polyhedron state, LinearExpression remainder, LinearExpression left, LinearExpression right) {
    atMostIfNotNegative(state, remainder, left);
    if (state.entails(right)) {
      // A divisor of zero would have thrown.
      state.learn(right.minus(remainder).plus(-1));
      state.learn(right.plus(remainder).plus(-1));
    }
  }

  private void shift(Polyhedron state, int result, LinearExpression left, LinearExpression right) {
    LinearExpression value = LinearExpression.of(result);
    int width = VariableSort.of(result) == VariableSort.LONG ? Long.SIZE : Integer.SIZE;
    long count = state.minimum(right);
    boolean known = count == state.maximum(right);
    int distance = (int) (count & (width - 1));
    boolean small = known && distance <= Integer.numberOfTrailingZeros(MAX_FACTOR);
    if (this == SHIFT_LEFT) {
      if (small) {
        multiply(state, result, left, LinearExpression.constant(1L << distance));
      }
    } else if (this == SHIFT_RIGHT || state.entails(left)) {
      if (small) {
        new Interval(0, (1L << distance) - 1)
            .assume(state, left.minus(value.times(1L << distance)));
      } else {
        atMostIfNotNegative(state, value, left);
      }
    } else if (known && distance > 0) {
      state.assume(value);
      if (width - distance < Integer.SIZE) {
        state.assume(value.negated().plus((1L << (width - distance)) - 1));
      }
    }
  }

  private static void atMostIfNotNegative(
      Polyhedron state, LinearExpression value, LinearExpression bound) {
    if (state.entails(bound)) {
      state.assume(value);
      state.assume(bound.minus(value));
    }
  }

  /** {@code result = condition >= 0 ? first : second}, where the two agree if it is zero. */
  private static void choose(
      Polyhedron state,
      int result,
      LinearExpression condition,
      LinearExpression first,
      LinearExpression second) {
    Polyhedron one = state.copy();
    one.assume(condition);
    one.assign(result, first);
    Polyhedron other = state.copy();
    other.assume(condition.negated());
    other.assign(result, second);
    for (LinearExpression constraint : one.join(other).constraints()) {
      if (constraint.mentions(result) || !state.entails(constraint)) {
        state.assume(constraint);
      }
    }
  }

  private static void narrow(Polyhedron state, int result, LinearExpression value, Interval type) {
    if (type.contains(Interval.of(state, value))) {
      state.assign(result, value);
    } else if (!type.equals(Interval.INT)) {
      type.assume(state, LinearExpression.of(result));
    }
  }
}
