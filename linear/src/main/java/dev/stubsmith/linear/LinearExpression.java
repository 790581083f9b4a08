package dev.stubsmith.linear;

import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * An immutable affine expression: a constant plus integer multiples of variables. Used as an
 * inequality, it means {@code expression >= 0}. Arithmetic that leaves the range of {@code long}
 * throws {@link ArithmeticException}.
 */
public final class LinearExpression {

  private static final long[] NO_TERMS = {};
  public static final LinearExpression ZERO = constant(0);

  /**
   * Each variable, ascending, and then its coefficient, which is not zero. The end may be unused.
   */
  private final long[] terms;

  private final int size;
  private final long constant;

  /** The sum of the coefficients' magnitudes: a measure of complexity. */
  final long weight;

  /** 64-bit Bloom filters of the variables with a positive, and with a negative, coefficient. */
  final long rising;

  final long falling;

  /** The same for the variables that are lengths. */
  final long lengths;

  /** A hash of the terms. */
  final int direction;

  /** The caller has made sure that the weight does not overflow. */
  private LinearExpression(long[] terms, int size, long constant) {
    this.terms = terms;
    this.size = size;
    this.constant = constant;
    long up = 0;
    long down = 0;
    long signed = 0;
    long sum = 0;
    int hash = 0;
    for (int i = 0; i < 2 * size; i += 2) {
      int variable = (int) terms[i];
      long coefficient = terms[i + 1];
      long bit = bit(variable);
      signed |= VariableSort.isLength(variable) ? bit : 0;
      if (coefficient > 0) {
        up |= bit;
        sum += coefficient;
      } else {
        down |= bit;
        sum -= coefficient;
      }
      hash = (hash * 1009 + variable) * 31 + (int) coefficient;
    }
    rising = up;
    falling = down;
    lengths = signed;
    weight = sum;
    direction = hash;
  }

  static long bit(int variable) {
    return 1L << VariableSort.serial(variable);
  }

  public static LinearExpression constant(long value) {
    return new LinearExpression(NO_TERMS, 0, value);
  }

  public static LinearExpression of(int variable) {
    return new LinearExpression(new long[] {variable, 1}, 1, 0);
  }

  public long constant() {
    return constant;
  }

  public boolean isConstant() {
    return size == 0;
  }

  /** The number of variables. */
  public int size() {
    return size;
  }

  public int variableAt(int index) {
    return (int) terms[2 * index];
  }

  public long coefficientAt(int index) {
    return terms[2 * index + 1];
  }

  public long coefficientOf(int variable) {
    for (int i = 0; i < 2 * size; i += 2) {
      if (terms[i] == variable) {
        return terms[i + 1];
      }
    }
    return 0;
  }

  public boolean mentions(int variable) {
    return ((rising | falling) & bit(variable)) != 0 && coefficientOf(variable) != 0;
  }

  public void addVariablesTo(BitSet variables) {
    for (int i = 0; i < size; i++) {
      variables.set(variableAt(i));
    }
  }

  public LinearExpression plus(long amount) {
    return amount == 0 ? this : new LinearExpression(terms, size, Math.addExact(constant, amount));
  }

  public LinearExpression plus(LinearExpression other) {
    return combine(1, other, 1);
  }

  public LinearExpression minus(LinearExpression other) {
    return combine(1, other, -1);
  }

  public LinearExpression times(long factor) {
    if (factor == 0 || factor == 1) {
      return factor == 0 ? ZERO : this;
    }
    return combine(factor, ZERO, 0);
  }

  public LinearExpression negated() {
    return times(-1);
  }

  /** The inequality that holds exactly where this one does not. */
  public LinearExpression complement() {
    return negated().plus(-1);
  }

  public LinearExpression substitute(int variable, LinearExpression value) {
    long coefficient = coefficientOf(variable);
    return coefficient == 0 ? this : combine(1, value, coefficient, variable);
  }

  /** {@code factor * this + otherFactor * other}. */
  LinearExpression combine(long factor, LinearExpression other, long otherFactor) {
    return combine(factor, other, otherFactor, -1);
  }

  /** The same, leaving out this one's term in a variable. */
  private LinearExpression combine(
      long factor, LinearExpression other, long otherFactor, int omitted) {

    // If the weights' sum fits, so does each coefficient, and the loop needs no checks.
    checkedSum(Math.absExact(factor), weight, Math.absExact(otherFactor), other.weight);
    int end = 2 * size;
    int otherEnd = 2 * other.size;
    long[] theirs = other.terms;
    long[] sums = new long[end + otherEnd];
    int count = 0;
    for (int i = 0, j = 0; i < end || j < otherEnd; ) {
      long variable = j == otherEnd || (i < end && terms[i] < theirs[j]) ? terms[i] : theirs[j];
      long sum = 0;
      if (i < end && terms[i] == variable) {
        sum = variable == omitted ? 0 : factor * terms[i + 1];
        i += 2;
      }
      if (j < otherEnd && theirs[j] == variable) {
        sum += otherFactor * theirs[j + 1];
        j += 2;
      }
      if (sum != 0) {
        sums[count++] = variable;
        sums[count++] = sum;
      }
    }
    return new LinearExpression(
        sums, count / 2, checkedSum(factor, constant, otherFactor, other.constant));
  }

  /** {@code a * x + b * y}, or an exception. */
  private static long checkedSum(long a, long x, long b, long y) {
    boolean small = a == (short) a && b == (short) b && x == (int) x && y == (int) y;
    return small
        ? a * x + b * y
        : Math.addExact(Math.multiplyExact(a, x), Math.multiplyExact(b, y));
  }

  /** The same inequality over the integers, with coefficients that have no common divisor. */
  LinearExpression tightened() {
    if (weight == size) {
      return this;
    }
    long divisor = 0;
    for (int i = 0; i < size && divisor != 1; i++) {
      divisor = gcd(Math.abs(coefficientAt(i)), divisor);
    }
    if (divisor == 1) {
      return this;
    }
    long[] smaller = Arrays.copyOf(terms, 2 * size);
    for (int i = 1; i < smaller.length; i += 2) {
      smaller[i] /= divisor;
    }
    return new LinearExpression(smaller, size, Math.floorDiv(constant, divisor));
  }

  static long gcd(long a, long b) {
    return b == 0 ? a : gcd(b, a % b);
  }

  /** Whether the two differ at most in their constants. */
  boolean isParallelTo(LinearExpression other) {

    if (direction != other.direction || size != other.size) {
      return false;
    }
    for (int i = 0; i < 2 * size; i++) {
      if (terms[i] != other.terms[i]) {
        return false;
      }
    }
    return true;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other
        || (other instanceof LinearExpression that
            && constant == that.constant
            && isParallelTo(that));
  }

  @Override
  public int hashCode() {
    return 31 * direction + (int) constant;
  }

  @Override
  public String toString() {
    StringBuilder text = new StringBuilder().append(constant);
    for (int i = 0; i < size(); i++) {
      text.append(coefficientAt(i) > 0 ? " + " : " - ");
      text.append(Math.abs(coefficientAt(i))).append("*v").append(variableAt(i));
    }
    return text.toString();
  }
}
