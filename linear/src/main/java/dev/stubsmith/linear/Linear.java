package dev.stubsmith.linear;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A constant plus a sum of multiples of variables. Immutable. As an inequality it says that its
 * value is not negative. Arithmetic that leaves the range of {@code long} throws {@link
 * ArithmeticException}.
 */
public final class Linear {
  private static final int[] NO_VARIABLES = {};
  private static final long[] NO_COEFFICIENTS = {};
  public static final Linear ZERO = constant(0);

  private final int[] variables; // ascending
  private final long[] coefficients; // none is zero
  private final long constant;

  /** One-word hashes of the variables with a positive, and with a negative, coefficient. */
  final long rising;

  final long falling;

  /** The same for the variables that are lengths. */
  final long lengths;

  private Linear(int[] variables, long[] coefficients, long constant) {
    this.variables = variables;
    this.coefficients = coefficients;
    this.constant = constant;
    long up = 0;
    long down = 0;
    long signed = 0;
    for (int i = 0; i < variables.length; i++) {
      signed |= Sort.of(variables[i]) == Sort.LENGTH ? bit(variables[i]) : 0;
      if (coefficients[i] > 0) {
        up |= bit(variables[i]);
      } else {
        down |= bit(variables[i]);
      }
    }
    rising = up;
    falling = down;
    lengths = signed;
  }

  static long bit(int variable) {
    return 1L << Sort.serial(variable);
  }

  public static Linear constant(long value) {
    return new Linear(NO_VARIABLES, NO_COEFFICIENTS, value);
  }

  public static Linear of(int variable) {
    return new Linear(new int[] {variable}, new long[] {1}, 0);
  }

  public long constant() {
    return constant;
  }

  public boolean isConstant() {
    return variables.length == 0;
  }

  /** The number of variables. */
  public int size() {
    return variables.length;
  }

  public int variableAt(int index) {
    return variables[index];
  }

  public long coefficientAt(int index) {
    return coefficients[index];
  }

  public long coefficientOf(int variable) {
    for (int i = 0; i < variables.length; i++) {
      if (variables[i] == variable) {
        return coefficients[i];
      }
    }
    return 0;
  }

  public boolean mentions(int variable) {
    return coefficientOf(variable) != 0;
  }

  public Linear plus(long amount) {
    return amount == 0
        ? this
        : new Linear(variables, coefficients, Math.addExact(constant, amount));
  }

  public Linear plus(Linear other) {
    return combine(1, other, 1);
  }

  public Linear minus(Linear other) {
    return combine(1, other, -1);
  }

  public Linear times(long factor) {
    if (factor == 0 || factor == 1) {
      return factor == 0 ? ZERO : this;
    }
    long[] products = new long[size()];
    for (int i = 0; i < products.length; i++) {
      products[i] = Math.multiplyExact(factor, coefficients[i]);
    }
    return new Linear(variables, products, Math.multiplyExact(factor, constant));
  }

  public Linear negated() {
    return times(-1);
  }

  /** The inequality that holds exactly where this one does not. */
  public Linear complement() {
    return negated().plus(-1);
  }

  public Linear substitute(int variable, Linear value) {
    long coefficient = coefficientOf(variable);
    return coefficient == 0 ? this : combine(1, value, coefficient, variable);
  }

  /** {@code factor * this + otherFactor * other}. */
  Linear combine(long factor, Linear other, long otherFactor) {
    return combine(factor, other, otherFactor, -1);
  }

  /** The same, leaving out this one's term in a variable. */
  private Linear combine(long factor, Linear other, long otherFactor, int omitted) {
    // The first pass counts, so that the second can fill arrays of the right size.
    int count = merge(factor, other, otherFactor, omitted, NO_VARIABLES, NO_COEFFICIENTS);
    int[] names = count == 0 ? NO_VARIABLES : new int[count];
    long[] sums = count == 0 ? NO_COEFFICIENTS : new long[count];
    merge(factor, other, otherFactor, omitted, names, sums);
    return new Linear(
        names,
        sums,
        Math.addExact(
            Math.multiplyExact(factor, constant), Math.multiplyExact(otherFactor, other.constant)));
  }

  private int merge(
      long factor, Linear other, long otherFactor, int omitted, int[] names, long[] sums) {
    int count = 0;
    for (int i = 0, j = 0; i < variables.length || j < other.variables.length; ) {
      boolean mine =
          j == other.variables.length
              || (i < variables.length && variables[i] <= other.variables[j]);
      int variable = mine ? variables[i] : other.variables[j];
      long sum = mine ? Math.multiplyExact(variable == omitted ? 0 : factor, coefficients[i++]) : 0;
      if (j < other.variables.length && other.variables[j] == variable) {
        sum = Math.addExact(sum, Math.multiplyExact(otherFactor, other.coefficients[j++]));
      }
      if (sum != 0 && count++ < names.length) {
        names[count - 1] = variable;
        sums[count - 1] = sum;
      }
    }
    return count;
  }

  /** The same inequality over the integers, with coefficients that have no common divisor. */
  Linear tightened() {
    long divisor = 0;
    for (int i = 0; i < size() && divisor != 1; i++) {
      long magnitude = Math.absExact(coefficients[i]);
      divisor = i == 0 || magnitude == 1 ? magnitude : gcd(divisor, magnitude);
    }
    if (divisor <= 1) {
      return this;
    }
    long[] smaller = new long[size()];
    for (int i = 0; i < smaller.length; i++) {
      smaller[i] = coefficients[i] / divisor;
    }
    return new Linear(variables, smaller, Math.floorDiv(constant, divisor));
  }

  static long gcd(long a, long b) {
    return b == 0 ? a : gcd(b, a % b);
  }

  /** Whether the two differ at most in their constants. */
  boolean isParallelTo(Linear other) {
    return rising == other.rising
        && falling == other.falling
        && Arrays.equals(variables, other.variables)
        && Arrays.equals(coefficients, other.coefficients);
  }

  /** The sum of the coefficients' magnitudes: a measure of how unwieldy this is. */
  long weight() {
    long weight = 0;
    for (long coefficient : coefficients) {
      weight = Math.addExact(weight, Math.absExact(coefficient));
    }
    return weight;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Linear that && constant == that.constant && isParallelTo(that);
  }

  @Override
  public int hashCode() {
    return 31 * (31 * Arrays.hashCode(variables) + Arrays.hashCode(coefficients))
        + Long.hashCode(constant);
  }

  @Override
  public String toString() {
    StringBuilder text = new StringBuilder().append(constant);
    for (int i = 0; i < size(); i++) {
      text.append(coefficients[i] > 0 ? " + " : " - ");
      text.append(Math.abs(coefficients[i])).append("*v").append(variables[i]);
    }
    return text.toString();
  }
}
