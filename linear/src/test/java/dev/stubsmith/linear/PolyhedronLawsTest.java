package dev.stubsmith.linear;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;

/** The domain's laws, checked against every point of a small grid. */
class PolyhedronLawsTest {
  private static final String SEED = "20260101";
  private static final int[] VARIABLES = {
    VariableSort.INT.variable(0),
    VariableSort.INT.variable(1),
    VariableSort.LONG.variable(2),
    VariableSort.LENGTH.variable(3)
  };
  private static final int LENGTH = 3;
  private static final List<long[]> GRID = grid();

  /** A polyhedron, and the grid points that it must contain. */
  record Sample(Polyhedron polyhedron, List<long[]> points) {}

  @Provide
  Arbitrary<LinearExpression> values() {
    Arbitrary<List<Integer>> coefficients = Arbitraries.of(0, 0, 0, 1, -1, 2, -3).list().ofSize(4);
    return Combinators.combine(coefficients, Arbitraries.integers().between(-3, 4))
        .as(
            (factors, constant) -> {
              LinearExpression sum = LinearExpression.constant(constant);
              for (int i = 0; i < VARIABLES.length; i++) {
                sum = sum.plus(LinearExpression.of(VARIABLES[i]).times(factors.get(i)));
              }
              return sum;
            });
  }

  @Provide
  Arbitrary<Sample> samples() {
    return Combinators.combine(values().list().ofMaxSize(4), values().list().ofMaxSize(2))
        .as(
            (inequalities, equalities) -> {
              Polyhedron polyhedron = Polyhedron.universe();
              inequalities.forEach(polyhedron::assume);
              equalities.forEach(polyhedron::assumeEqualToZero);
              List<long[]> points = new ArrayList<>(GRID);
              inequalities.forEach(row -> points.removeIf(point -> evaluate(row, point) < 0));
              equalities.forEach(row -> points.removeIf(point -> evaluate(row, point) != 0));
              return new Sample(polyhedron, points);
            });
  }

  @Property(seed = SEED, edgeCases = EdgeCasesMode.NONE, tries = 300)
  void assumingKeepsExactlyThePointsThatSatisfyIt(@ForAll("samples") Sample sample) {
    assertThat(GRID.stream().filter(point -> contains(sample.polyhedron, point)).toList())
        .isEqualTo(sample.points);
  }

  @Property(seed = SEED, edgeCases = EdgeCasesMode.NONE, tries = 300)
  void boundsHoldAtEveryPoint(
      @ForAll("samples") Sample sample, @ForAll("values") LinearExpression value) {
    long low = sample.polyhedron.minimum(value);
    long high = sample.polyhedron.maximum(value);
    boolean entailed = sample.polyhedron.entails(value);
    assertThat(sample.points.stream().map(point -> evaluate(value, point)))
        .allMatch(actual -> low <= actual && actual <= high && (!entailed || actual >= 0));
  }

  @Property(seed = SEED, edgeCases = EdgeCasesMode.NONE, tries = 300)
  void whatIsAssumedIsEntailed(
      @ForAll("samples") Sample sample, @ForAll("values") LinearExpression value) {
    Polyhedron smaller = sample.polyhedron.copy();
    smaller.assume(value);
    assertThat(smaller.entails(value)).isTrue();
    assertThat(smaller.includes(smaller)).isTrue();
  }

  @Property(seed = SEED, edgeCases = EdgeCasesMode.NONE, tries = 300)
  void inclusionIsOfPoints(@ForAll("samples") Sample a, @ForAll("samples") Sample b) {
    assertThat(!a.polyhedron.includes(b.polyhedron) || a.points.containsAll(b.points)).isTrue();
  }

  @Property(seed = SEED, edgeCases = EdgeCasesMode.NONE, tries = 400)
  void joinAndWideningAreUpperBounds(@ForAll("samples") Sample a, @ForAll("samples") Sample b) {
    for (Polyhedron bound :
        List.of(
            a.polyhedron.join(b.polyhedron),
            a.polyhedron.widen(b.polyhedron),
            WeakJoin.of(a.polyhedron, b.polyhedron, false))) {
      assertThat(a.points).allMatch(point -> contains(bound, point));
      assertThat(b.points).allMatch(point -> contains(bound, point));
    }
  }

  @Property(seed = SEED, edgeCases = EdgeCasesMode.NONE, tries = 200)
  void aRememberedJoinIsTheOneThatWouldBeComputed(
      @ForAll("samples") Sample a, @ForAll("samples") Sample b, @ForAll("samples") Sample c) {
    // With one slot, each join finds the one before it there.
    JoinCache cache = new JoinCache(1);
    for (Sample left : List.of(a, a, b, a)) {
      for (Sample right : List.of(b, b, c)) {
        for (boolean loosen : List.of(true, true, false, true)) {
          assertThat(cache.of(left.polyhedron, right.polyhedron, loosen))
              .hasToString(WeakJoin.of(left.polyhedron, right.polyhedron, loosen).toString());
        }
      }
    }
  }

  @Property(seed = SEED, tries = 1000)
  void arithmeticIsExactOrThrows(@ForAll long a, @ForAll long b, @ForAll long factor) {
    LinearExpression x = LinearExpression.of(VARIABLES[0]);
    BigInteger exact =
        BigInteger.valueOf(a).multiply(BigInteger.valueOf(factor)).add(BigInteger.valueOf(b));
    try {
      LinearExpression sum = x.plus(1).times(a).times(factor).plus(x.plus(1).times(b));
      assertThat(List.of(sum.coefficientOf(VARIABLES[0]), sum.constant()))
          .map(BigInteger::valueOf)
          .containsOnly(exact);
    } catch (ArithmeticException overflow) {
      assertThat(LongStream.of(a, b, factor)).anyMatch(number -> number != number % (1L << 30));
    }
  }

  @Property(seed = SEED, edgeCases = EdgeCasesMode.NONE, tries = 200)
  void joinIsIdempotentAndEmptyIsItsUnit(@ForAll("samples") Sample sample) {
    Polyhedron same = sample.polyhedron;
    for (Polyhedron joined : List.of(same.join(same), same.join(Polyhedron.empty()))) {
      assertThat(GRID.stream().filter(point -> contains(joined, point)).toList())
          .isEqualTo(sample.points);
    }
  }

  @Property(seed = SEED, edgeCases = EdgeCasesMode.NONE, tries = 100)
  void wideningStopsGrowing(
      @ForAll("samples") Sample start,
      @ForAll("values") LinearExpression step,
      @ForAll("samples") Sample b) {
    Polyhedron state = start.polyhedron.join(b.polyhedron);
    int allowed = state.constraints().size() + 1;
    int changes = 0;
    for (int turn = 0; turn < 2 * allowed; turn++) {
      Polyhedron next = state.copy();
      next.assign(VARIABLES[turn % 2], LinearExpression.of(VARIABLES[turn % 2]).plus(step));
      Polyhedron wider = state.widen(next);
      changes += state.includes(wider) ? 0 : 1;
      state = wider;
    }
    assertThat(changes).isLessThanOrEqualTo(allowed);
  }

  @Property(seed = SEED, edgeCases = EdgeCasesMode.NONE, tries = 400)
  void assignmentMovesEveryPoint(
      @ForAll("samples") Sample sample,
      @ForAll @IntRange(max = 3) int target,
      @ForAll("values") LinearExpression value) {
    Polyhedron after = sample.polyhedron.copy();
    after.assign(VARIABLES[target], value);
    assertThat(sample.points.stream().map(point -> with(point, target, evaluate(value, point))))
        .allMatch(moved -> moved[LENGTH] < 0 || contains(after, moved));
  }

  @Property(seed = SEED, edgeCases = EdgeCasesMode.NONE, tries = 300)
  void forgettingFreesOneVariable(
      @ForAll("samples") Sample sample, @ForAll @IntRange(max = 3) int target) {
    Polyhedron after = sample.polyhedron.copy();
    after.forget(VARIABLES[target]);
    assertThat(after.variables().get(VARIABLES[target])).isFalse();
    assertThat(sample.points).allMatch(point -> contains(after, with(point, target, 99)));
  }

  @Property(seed = SEED, edgeCases = EdgeCasesMode.NONE, tries = 300)
  void comparisonsKeepThePointsThatPass(
      @ForAll("samples") Sample sample,
      @ForAll ZeroComparison test,
      @ForAll("values") LinearExpression value) {
    Polyhedron passed = sample.polyhedron.copy();
    test.assume(passed, value);
    Polyhedron failed = sample.polyhedron.copy();
    test.negated().assume(failed, value);
    assertThat(sample.points)
        .allMatch(point -> contains(test.holdsOf(evaluate(value, point)) ? passed : failed, point));
  }

  private static boolean contains(Polyhedron polyhedron, long[] point) {
    for (LinearExpression row : polyhedron.constraints()) {
      if (evaluate(row, point) < 0) {
        return false;
      }
    }
    return !polyhedron.isEmpty();
  }

  private static long evaluate(LinearExpression value, long[] point) {
    long sum = value.constant();
    for (int i = 0; i < value.size(); i++) {
      sum += value.coefficientAt(i) * point[VariableSort.serial(value.variableAt(i))];
    }
    return sum;
  }

  private static long[] with(long[] point, int index, long value) {
    long[] moved = point.clone();
    moved[index] = value;
    return moved;
  }

  private static List<long[]> grid() {
    List<long[]> grid = new ArrayList<>();
    for (int n = 0; n < 5 * 5 * 5 * 3; n++) {
      grid.add(new long[] {n % 5 - 2, n / 5 % 5 - 2, n / 25 % 5 - 2, n / 125});
    }
    return grid;
  }
}
