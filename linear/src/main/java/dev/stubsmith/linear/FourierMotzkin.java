package dev.stubsmith.linear;

/**
 * Fourier-Motzkin elimination: projects a variable out of a system of inequalities (the rows), and
 * minimises a linear objective by projecting out all others. To stay cheap it drops rows when there
 * are too many, which loses precision and never soundness.
 */
final class FourierMotzkin {
  /** A variable that no client uses. */
  static final int SPARE = VariableSort.LONG.variable((1 << 28) - 1);

  private static final LinearExpression OBJECTIVE = LinearExpression.of(SPARE);

  private FourierMotzkin() {}

  /** Replaces the rows by their consequences without the variable; false on a contradiction. */
  static boolean eliminate(InequalityList rows, int variable) {
    InequalityList bounds = rows.extract(variable);
    if (VariableSort.isLength(variable) && !bounds.isEmpty()) {
      bounds.append(LinearExpression.of(variable));
    }
    for (int i = 0; i < bounds.size(); i++) {
      LinearExpression below = bounds.get(i);
      long rise = below.coefficientOf(variable);
      for (int j = 0; rise > 0 && j < bounds.size(); j++) {
        long fall = -bounds.get(j).coefficientOf(variable);
        if (fall > 0 && !rows.add(below.combine(fall, bounds.get(j), rise))) {
          return false;
        }
      }
    }
    rows.trim();
    return true;
  }

  /** The sum of multiples of two rows, of opposite sign in the variable, that is free of it. */
  static LinearExpression cancel(LinearExpression one, LinearExpression other, int variable) {
    return one.combine(
        Math.abs(other.coefficientOf(variable)), other, Math.abs(one.coefficientOf(variable)));
  }

  /**
   * A lower bound of {@code objective}: {@link Long#MIN_VALUE} if none is found, {@link
   * Long#MAX_VALUE} if the rows are seen to contradict each other.
   */
  static long minimum(InequalityList all, LinearExpression objective) {
    if (objective.isConstant()) {
      return objective.constant();
    }
    long relevant = relevantRows(all, objective);
    if (isUnbounded(all, relevant, objective)) {
      return Long.MIN_VALUE;
    }
    if (relevant == 0) {
      // Nothing but lengths, which may all be zero.
      return isSumOfLengths(objective) ? objective.constant() : Long.MIN_VALUE;
    }
    InequalityList rows = new InequalityList(Long.bitCount(relevant) + 4);
    for (long rest = relevant; rest != 0; rest &= rest - 1) {
      rows.append(all.get(Long.numberOfTrailingZeros(rest)));
    }
    if (rows.size() == 1 && rows.get(0).isParallelTo(objective) && objective.falling != 0) {
      return Math.subtractExact(objective.constant(), rows.get(0).constant());
    }
    rows.append(OBJECTIVE.minus(objective));
    for (int variable = cheapest(rows); variable != SPARE; variable = cheapest(rows)) {
      if (!eliminate(rows, variable)) {
        return Long.MAX_VALUE;
      }
    }
    // All that can be left is the tightened row SPARE + c >= 0.
    return rows.isEmpty() ? Long.MIN_VALUE : -rows.get(0).constant();
  }

  static boolean isSumOfLengths(LinearExpression value) {
    for (int i = 0; i < value.size(); i++) {
      if (value.coefficientAt(i) < 0 || !VariableSort.isLength(value.variableAt(i))) {
        return false;
      }
    }
    return true;
  }

  /** Whether some variable of the objective has no bound among the chosen rows. */
  private static boolean isUnbounded(InequalityList rows, long chosen, LinearExpression objective) {
    long rising = objective.lengths;
    long falling = 0;
    for (long rest = chosen; rest != 0; rest &= rest - 1) {
      LinearExpression row = rows.get(Long.numberOfTrailingZeros(rest));
      rising |= row.rising;
      falling |= row.falling;
    }
    return ((objective.rising & ~rising) | (objective.falling & ~falling)) != 0;
  }

  /**
   * A bit set of the rows that can contribute to a bound on the objective. Such a row bounds a
   * variable on the side where the objective, or another such row, needs it; and each of its other
   * variables can be cancelled. Most queries end here, with nothing allocated.
   */
  private static long relevantRows(InequalityList rows, LinearExpression objective) {
    int count = Math.min(rows.size(), Long.SIZE);
    long chosen = 0;
    long fromBelow = objective.rising;
    long fromAbove = objective.falling;
    for (long before = -1; before != chosen; ) {
      before = chosen;
      for (int i = 0; i < count; i++) {
        LinearExpression row = rows.get(i);
        if (((row.rising & fromBelow) | (row.falling & fromAbove)) != 0) {
          chosen |= 1L << i;
          fromBelow |= row.falling;
          fromAbove |= row.rising;
        }
      }
    }
    for (long before = -1; before != chosen; ) {
      before = chosen;
      long nextBelow = objective.rising;
      long nextAbove = objective.falling;
      for (long rest = chosen; rest != 0; rest &= rest - 1) {
        LinearExpression row = rows.get(Long.numberOfTrailingZeros(rest));
        if (((row.rising & ~fromBelow) | (row.falling & ~fromAbove & ~row.lengths)) != 0) {
          chosen &= ~Long.lowestOneBit(rest);
        } else {
          nextBelow |= row.falling;
          nextAbove |= row.rising;
        }
      }
      fromBelow = nextBelow;
      fromAbove = nextAbove;
    }
    return chosen;
  }

  /** The variable whose elimination makes the fewest rows; {@link #SPARE} if there is no other. */
  private static int cheapest(InequalityList rows) {
    int best = SPARE;
    int bestCost = Integer.MAX_VALUE;
    long seen = 0;
    for (int r = 0; r < rows.size(); r++) {
      LinearExpression row = rows.get(r);
      for (int i = 0; i < row.size(); i++) {
        int variable = row.variableAt(i);
        long bit = LinearExpression.bit(variable);
        if (variable == SPARE || (seen & bit) != 0) {
          continue;
        }
        seen |= bit;
        int lower = VariableSort.isLength(variable) ? 1 : 0;
        int upper = 0;
        for (int other = r; other < rows.size(); other++) {
          lower += (rows.get(other).rising & bit) != 0 ? 1 : 0;
          upper += (rows.get(other).falling & bit) != 0 ? 1 : 0;
        }
        if (lower * upper == 0) {
          return variable;
        }
        if (lower * upper - lower - upper < bestCost) {
          bestCost = lower * upper - lower - upper;
          best = variable;
        }
      }
    }
    return best;
  }
}
