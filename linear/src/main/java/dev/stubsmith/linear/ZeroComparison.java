package dev.stubsmith.linear;

/**
 * A comparison of an integer with zero: the form to which every branch condition is reduced. The
 * constants are in the order of the JVM's IFEQ to IFLE, on which the bytecode translator relies.
 */
public enum ZeroComparison {
  EQUAL,
  NOT_EQUAL,
  LESS,
  GREATER_OR_EQUAL,
  GREATER,
  LESS_OR_EQUAL;

  public ZeroComparison negated() {
    return switch (this) {
      case EQUAL -> NOT_EQUAL;
      case NOT_EQUAL -> EQUAL;
      case LESS -> GREATER_OR_EQUAL;
      case GREATER_OR_EQUAL -> LESS;
      case GREATER -> LESS_OR_EQUAL;
      case LESS_OR_EQUAL -> GREATER;
    };
  }

  public boolean holdsOf(long value) {
    return switch (this) {
      case EQUAL -> value == 0;
      case NOT_EQUAL -> value != 0;
      case LESS -> value < 0;
      case GREATER_OR_EQUAL -> value >= 0;
      case GREATER -> value > 0;
      case LESS_OR_EQUAL -> value <= 0;
    };
  }

  /** Keeps the points at which {@code difference} compares with zero in this way. */
  public void assume(Polyhedron state, LinearExpression difference) {
    switch (this) {
      case EQUAL -> state.assumeEqualToZero(difference);
      case NOT_EQUAL -> state.assumeNotZero(difference);
      case LESS -> state.assume(difference.complement());
      case GREATER_OR_EQUAL -> state.assume(difference);
      case GREATER -> state.assume(difference.plus(-1));
      case LESS_OR_EQUAL -> state.assume(difference.negated());
    }
  }
}
