package dev.stubsmith.linear;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * A weak join: an over-approximation of the convex hull of two polyhedra that avoids the exact
 * hull's exponential cost.
 *
 * <p>It keeps the equalities that hold on both sides, as Karr's analysis does, and uses each side's
 * constraints as templates to be bounded on the other. Where one bound rises from side to side and
 * another falls, a sum of the two holds on both: so {@code kept <= i} is found from {@code kept ==
 * 0, i == 0} and {@code kept <= 1, i == 1}.
 */
final class WeakJoin {
  private static final int MAX_TERMS = 4;
  private static final int MAX_RATIO = 8;
  private static final int MAX_EQUALITY_WEIGHT = 16;
  private static final int MAX_SUMS = 12;
  private static final int MAX_RESOLVENTS = 24;

  /** A template: an expression without a constant, and its lower bound on each side. */
  private record Direction(LinearExpression value, long left, long right) {
    boolean isBounded() {
      return left != Long.MIN_VALUE && right != Long.MIN_VALUE;
    }
  }

  /** A value that is zero on the left side, and what it comes to on the right. */
  private record Residue(LinearExpression zeroOnLeft, LinearExpression onRight) {
    /** Cancels the pivot's leading term: its last variable, or else its constant. */
    Residue without(Residue pivot) {
      int last = pivot.onRight.size() - 1;
      long theirs = last < 0 ? pivot.onRight.constant() : pivot.onRight.coefficientAt(last);
      long mine =
          last < 0 ? onRight.constant() : onRight.coefficientOf(pivot.onRight.variableAt(last));
      long divisor = LinearExpression.gcd(Math.absExact(mine), Math.absExact(theirs));
      if (mine == 0 || Math.max(Math.abs(mine), Math.abs(theirs)) / divisor > MAX_RATIO) {
        return this;
      }
      return new Residue(
          zeroOnLeft.combine(theirs / divisor, pivot.zeroOnLeft, -mine / divisor),
          onRight.combine(theirs / divisor, pivot.onRight, -mine / divisor));
    }
  }

  private final Polyhedron left;
  private final Polyhedron right;
  private final boolean loosen;
  private final Polyhedron hull = Polyhedron.universe();
  private final List<Direction> directions = new ArrayList<>();

  /** The directions' values, in their order. */
  private final InequalityList measured = new InequalityList();

  private final InequalityList found = new InequalityList();

  private WeakJoin(Polyhedron left, Polyhedron right, boolean loosen) {
    this.left = left;
    this.right = right;
    this.loosen = loosen;
  }

  /**
   * Joins two polyhedra.
   *
   * @param loosen whether a bound of {@code left} that {@code right} breaks is moved, or dropped
   */
  static Polyhedron of(Polyhedron left, Polyhedron right, boolean loosen) {
    if (left.isEmpty() || right.isEmpty()) {
      return (left.isEmpty() ? right : left).copy();
    }
    Polyhedron first = knownTo(right, left);
    Polyhedron second = knownTo(left, right);
    if (first.isEmpty() || second.isEmpty()) {
      return (first.isEmpty() ? right : left).copy();
    }
    return first.hasSameConstraints(second) ? first : new WeakJoin(first, second, loosen).compute();
  }

  /** Projects away what the other side does not constrain, since no bound on it can survive. */
  private static Polyhedron knownTo(Polyhedron other, Polyhedron side) {
    BitSet known = other.variables();
    Polyhedron projected = side.copy();
    projected.forgetIf(
        variable -> !known.get(variable) && VariableSort.of(variable) != VariableSort.LENGTH);
    return projected;
  }

  private Polyhedron compute() {
    keepEqualities();
    InequalityList leftRows = rows(left);
    InequalityList rightRows = rows(right);
    InequalityList lostLeft = measure(leftRows, rightRows, true);
    InequalityList lostRight = measure(rightRows, leftRows, false);
    measure(resolvents(lostLeft, leftRows), rightRows, true);
    measure(resolvents(lostRight, rightRows), leftRows, false);
    addSums();
    // Simplest first, so that what follows from simpler rows is left out.
    found.sortByWeight();
    for (LinearExpression row : found) {
      if (row.size() == 1 || !hull.entails(row)) {
        hull.assume(row);
      }
    }
    return hull;
  }

  /** The sums of the left side's equalities that hold on the right too, by Gaussian elimination. */
  private void keepEqualities() {
    List<Residue> pivots = new ArrayList<>();
    for (LinearExpression equality : left.equalities()) {
      Residue row = new Residue(equality, right.reduce(equality));
      for (Residue pivot : pivots) {
        row = row.without(pivot);
      }
      if (row.onRight.equals(LinearExpression.ZERO)) {
        LinearExpression zero = hull.reduce(row.zeroOnLeft.tightened());
        if (row.zeroOnLeft.equals(equality) || zero.weight <= MAX_EQUALITY_WEIGHT) {
          hull.assumeZero(zero);
        }
      } else if (row.zeroOnLeft.weight <= MAX_EQUALITY_WEIGHT) {
        pivots.add(row);
      }
    }
  }

  /** A side's constraints, in terms of the variables that are free in the hull. */
  private InequalityList rows(Polyhedron side) {
    InequalityList rows = new InequalityList();
    for (LinearExpression inequality : side.inequalities()) {
      rows.add(hull.reduce(inequality));
    }
    for (LinearExpression equality : side.equalities()) {
      LinearExpression zero = hull.reduce(equality);
      if (!zero.isConstant()) {
        rows.add(zero);
        rows.add(zero.negated());
      }
    }
    BitSet known = side.variables();
    for (int variable = -1; (variable = known.nextSetBit(variable + 1)) >= 0; ) {
      if (VariableSort.of(variable) == VariableSort.LENGTH) {
        rows.add(hull.reduce(LinearExpression.of(variable)));
      }
    }
    return rows;
  }

  /** Bounds one side's rows on the other side, and returns those that have no bound there. */
  private InequalityList measure(InequalityList rows, InequalityList otherRows, boolean ofLeft) {
    InequalityList lost = new InequalityList();
    for (LinearExpression row : rows) {
      int known = measured.indexOfParallel(row);
      Direction direction = known < 0 ? null : directions.get(known);
      if (direction == null) {
        LinearExpression value = row.plus(-row.constant());
        boolean shared = otherRows.contains(row);
        long own = -row.constant();
        long other = shared ? own : (ofLeft ? right : left).minimum(value);
        direction = new Direction(value, ofLeft ? own : other, ofLeft ? other : own);
        directions.add(direction);
        measured.append(value);
        keep(direction, shared);
      }
      if (!direction.isBounded()) {
        lost.append(row);
      }
    }
    return lost;
  }

  private void keep(Direction direction, boolean shared) {
    long bound = Math.min(direction.left, direction.right);
    if (!direction.isBounded()
        || bound == Long.MAX_VALUE
        || (bound <= 0 && FourierMotzkin.isSumOfLengths(direction.value))) {
      return;
    }
    if (shared) {
      hull.restrict(direction.value.plus(-bound));
    } else if (loosen || direction.left <= direction.right) {
      found.add(direction.value.plus(-bound));
    }
  }

  /** One Fourier-Motzkin step from each lost row: {@code x <= n} from {@code x <= y <= n}. */
  private static InequalityList resolvents(InequalityList lost, InequalityList rows) {
    InequalityList resolvents = new InequalityList();
    for (LinearExpression one : lost) {
      for (int r = 0; r < rows.size(); r++) {
        LinearExpression other = rows.get(r);
        if (((one.rising & other.falling) | (one.falling & other.rising)) == 0) {
          continue;
        }
        for (int i = 0; i < one.size(); i++) {
          if (one.coefficientAt(i) * other.coefficientOf(one.variableAt(i)) < 0) {
            LinearExpression resolvent = FourierMotzkin.cancel(one, other, one.variableAt(i));
            if (resolvent.size() <= MAX_TERMS) {
              resolvents.add(resolvent);
            }
          }
        }
      }
    }
    resolvents.keepSimplest(MAX_RESOLVENTS);
    return resolvents;
  }

  private void addSums() {
    InequalityList sums = new InequalityList();
    for (Direction up : directions) {
      if (!up.isBounded() || up.right <= up.left || up.right == Long.MAX_VALUE) {
        continue;
      }
      for (Direction down : directions) {
        if (!down.isBounded() || down.left <= down.right || down.left == Long.MAX_VALUE) {
          continue;
        }
        long rise = Math.subtractExact(up.right, up.left);
        long fall = Math.subtractExact(down.left, down.right);
        long divisor = LinearExpression.gcd(rise, fall);
        // Two counters may move at different speeds; other multiples are seldom more than chance.
        boolean counters = up.value.size() == 1 && down.value.size() == 1;
        if (Math.max(rise, fall) / divisor <= (counters ? MAX_RATIO : 1)) {
          LinearExpression sum =
              up.value
                  .plus(-up.left)
                  .combine(fall / divisor, down.value.plus(-down.left), rise / divisor);
          if (counters || (sum.size() <= MAX_TERMS && sum.weight == sum.size())) {
            sums.add(sum);
          }
        }
      }
    }
    sums.keepSimplest(MAX_SUMS);
    for (LinearExpression sum : sums) {
      found.add(sum);
    }
  }
}
