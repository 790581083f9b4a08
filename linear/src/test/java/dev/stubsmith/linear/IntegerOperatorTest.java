package dev.stubsmith.linear;

import static org.assertj.core.api.Assertions.assertThat;

import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;

/** Each operator against Java's own arithmetic, overflow included. */
class IntegerOperatorTest {
  private static final LinearExpression LEFT = LinearExpression.of(VariableSort.INT.variable(0));
  private static final LinearExpression RIGHT = LinearExpression.of(VariableSort.INT.variable(1));
  private static final int RESULT = VariableSort.INT.variable(2);

  /** A number, and how far below and above it the known bounds lie; negative for no bound. */
  record Known(int value, int below, int above) {
    void describe(Polyhedron state, LinearExpression variable) {
      if (below >= 0) {
        state.assume(variable.plus(below - (long) value));
      }
      if (above >= 0) {
        state.assume(variable.negated().plus(above + (long) value));
      }
    }
  }

  @Provide
  Arbitrary<Known> operands() {
    Arbitrary<Integer> slack = Arbitraries.of(0, 0, 0, 1, 5, -1);
    Arbitrary<Integer> values =
        Arbitraries.oneOf(
            Arbitraries.integers().between(-9, 40),
            Arbitraries.of(Integer.MIN_VALUE, Integer.MAX_VALUE, 1 << 30, 65536, 46341, 255, -129));
    return net.jqwik.api.Combinators.combine(values, slack, slack).as(Known::new);
  }

  @Property(seed = "20260101", tries = 6000)
  void theRealResultIsNeverRuledOut(
      @ForAll IntegerOperator operator, @ForAll("operands") Known a, @ForAll("operands") Known b) {
    int actual;
    try {
      actual = run(operator, a.value, b.value);
    } catch (ArithmeticException divisionByZero) {
      return;
    }
    Polyhedron state = Polyhedron.universe();
    a.describe(state, LEFT);
    b.describe(state, RIGHT);
    operator.apply(state, RESULT, LEFT, RIGHT);
    state.assumeEqualToZero(LEFT.plus(-(long) a.value));
    state.assumeEqualToZero(RIGHT.plus(-(long) b.value));
    state.assumeEqualToZero(LinearExpression.of(RESULT).plus(-(long) actual));
    assertThat(state.isEmpty()).isFalse();
  }

  @Test
  void aMidpointLiesBetweenItsEnds() {
    Polyhedron state = Polyhedron.universe();
    state.assume(RIGHT.minus(LEFT));
    IntegerOperator.DIVIDE.apply(state, RESULT, LEFT.plus(RIGHT), LinearExpression.constant(2));
    assertThat(state.entails(LinearExpression.of(RESULT).minus(LEFT))).isTrue();
    assertThat(state.entails(RIGHT.minus(LinearExpression.of(RESULT)))).isTrue();
  }

  @Test
  void onlyABoundedProductIsFollowed() {
    Polyhedron state = Polyhedron.universe();
    state.assume(LEFT);
    IntegerOperator.MULTIPLY.apply(state, RESULT, LEFT, LinearExpression.constant(2));
    assertThat(state.entails(LinearExpression.of(RESULT))).isFalse();

    state.assume(LEFT.negated().plus(1000));
    IntegerOperator.MULTIPLY.apply(state, RESULT, LEFT, LinearExpression.constant(2));
    assertThat(state.entails(LinearExpression.of(RESULT).minus(LEFT))).isTrue();
  }

  private static int run(IntegerOperator operator, int a, int b) {
    return switch (operator) {
      case MULTIPLY -> a * b;
      case DIVIDE -> a / b;
      case REMAINDER -> a % b;
      case SHIFT_LEFT -> a << b;
      case SHIFT_RIGHT -> a >> b;
      case UNSIGNED_SHIFT_RIGHT -> a >>> b;
      case AND -> a & b;
      case OR -> a | b;
      case XOR -> a ^ b;
      case MIN -> Math.min(a, b);
      case MAX -> Math.max(a, b);
      case FLOOR_MOD -> Math.floorMod(a, b);
      case NEGATE -> -a;
      case ABS -> Math.abs(a);
      case TO_INT -> a;
      case TO_SHORT -> (short) a;
      case TO_CHAR -> (char) a;
      case TO_BYTE -> (byte) a;
    };
  }
}
