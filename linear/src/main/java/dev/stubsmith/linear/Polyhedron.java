package dev.stubsmith.linear;

import java.util.BitSet;
import java.util.function.IntPredicate;

/**
 * The abstract domain of convex polyhedra, in constraint form: the integer points that satisfy some
 * linear equalities and inequalities.
 *
 * <p>The order is inclusion. Every operation over-approximates. A polyhedron is mutable, and
 * belongs to one thread; {@link #join} and {@link #widen} leave their operands alone.
 *
 * <p>Equalities are kept in solved form: each defines one variable in terms of the free ones, and
 * the inequalities mention free variables only. So most assignments cost no elimination.
 */
public final class Polyhedron {
  private final SolvedEqualities definitions;
  private final InequalityList inequalities;
  private boolean empty;

  private Polyhedron(SolvedEqualities definitions, InequalityList inequalities, boolean empty) {
    this.definitions = definitions;
    this.inequalities = inequalities;
    this.empty = empty;
  }

  /** Top: nothing is known. */
  public static Polyhedron universe() {
    return new Polyhedron(new SolvedEqualities(), new InequalityList(), false);
  }

  /** Bottom: the code is unreachable. */
  public static Polyhedron empty() {
    return new Polyhedron(new SolvedEqualities(), new InequalityList(), true);
  }

  public Polyhedron copy() {
    return new Polyhedron(definitions.copy(), inequalities.copy(), empty);
  }

  /** True only if there is no point. */
  public boolean isEmpty() {
    return empty;
  }

  /** A lower bound: {@link Long#MIN_VALUE} if none is known, {@link Long#MAX_VALUE} if empty. */
  public long minimum(LinearExpression value) {
    return empty ? Long.MAX_VALUE : FourierMotzkin.minimum(inequalities, reduce(value));
  }

  /** An upper bound: {@link Long#MAX_VALUE} if none is known, {@link Long#MIN_VALUE} if empty. */
  public long maximum(LinearExpression value) {
    long negated = minimum(value.negated());
    return negated == Long.MIN_VALUE || negated == Long.MAX_VALUE ? ~negated : -negated;
  }

  /** True only if {@code inequality >= 0} at every point. */
  public boolean entails(LinearExpression inequality) {
    if (empty) {
      return true;
    }
    LinearExpression goal = reduce(inequality).tightened();
    return states(goal) || FourierMotzkin.minimum(inequalities, goal) >= 0;
  }

  /** Syntactic entailment: whether a single parallel inequality implies the row. */
  private boolean states(LinearExpression row) {
    int parallel = inequalities.indexOfParallel(row);
    return parallel >= 0 && inequalities.get(parallel).constant() <= row.constant();
  }

  /** True only if every point of {@code other} is one of these. */
  public boolean includes(Polyhedron other) {
    if (empty) {
      return other.empty;
    }
    for (LinearExpression constraint : constraints()) {
      if (!other.entails(constraint)) {
        return false;
      }
    }
    return true;
  }

  /** Keeps the points where {@code inequality >= 0}. */
  public void assume(LinearExpression inequality) {
    if (!learn(inequality)) {
      becomeEmpty();
    }
  }

  /** Keeps the points where {@code value == 0}. */
  public void assumeEqualToZero(LinearExpression value) {
    assume(value);
    assume(value.negated());
  }

  /** Keeps the points where {@code value != 0}, as far as a convex set can. */
  public void assumeNotZero(LinearExpression value) {
    if (entails(value)) {
      assume(value.plus(-1));
    } else if (entails(value.negated())) {
      assume(value.complement());
    }
  }

  /**
   * Like {@link #assume}, but if the inequality contradicts the state, changes nothing and returns
   * false. So the code after an operation that must fail is still analysed.
   */
  public boolean learn(LinearExpression inequality) {
    if (empty) {
      return true;
    }
    LinearExpression row = reduce(inequality).tightened();
    if (states(row)) {
      return true;
    }
    long excess = FourierMotzkin.minimum(inequalities, row.negated());
    if (excess == 0) {
      assumeZero(row);
    } else if (excess < 0) {
      restrict(row);
    }
    return excess <= 0;
  }

  /** Sets a variable. For a length, only the points where the value is not negative remain. */
  public void assign(int variable, LinearExpression value) {
    if (empty) {
      return;
    }
    LinearExpression reduced = reduce(value);
    long own = reduced.coefficientOf(variable);
    if (own == 0) {
      forget(variable);
      define(variable, reduced);
    } else if (Math.abs(own) == 1 && !VariableSort.isLength(variable)) {
      LinearExpression self = LinearExpression.of(variable);
      substitute(variable, self.minus(reduced.minus(self.times(own))).times(own));
    } else {
      define(FourierMotzkin.SPARE, reduced);
      forget(variable);
      define(variable, reduce(LinearExpression.of(FourierMotzkin.SPARE)));
      forget(FourierMotzkin.SPARE);
    }
  }

  /** Projects a variable out, keeping what it implied about the others. */
  public void forget(int variable) {
    int own = definitions.indexOf(variable);
    if (own >= 0) {
      definitions.remove(own);
      return;
    }
    int pivot = definitions.shortestSolvableFor(variable);
    if (pivot >= 0) {
      LinearExpression difference = definitions.difference(pivot);
      definitions.remove(pivot);
      keepSign(variable);
      substitute(variable, solve(difference, variable));
      return;
    }
    for (int i = definitions.size() - 1; i >= 0; i--) {
      if (definitions.value(i).mentions(variable)) {
        LinearExpression difference = definitions.difference(i);
        definitions.remove(i);
        inequalities.add(difference);
        inequalities.add(difference.negated());
      }
    }
    if (!FourierMotzkin.eliminate(inequalities, variable)) {
      becomeEmpty();
    }
  }

  public void forgetIf(IntPredicate unwanted) {
    BitSet kept = variables();
    for (int variable = -1; (variable = kept.nextSetBit(variable + 1)) >= 0; ) {
      kept.set(variable, !unwanted.test(variable));
    }
    retain(kept);
  }

  /** Forgets every variable but these. */
  public void retain(BitSet kept) {
    for (int i = definitions.size() - 1; i >= 0; i--) {
      if (!kept.get(definitions.variable(i))) {
        definitions.remove(i);
      }
    }
    for (int variable = latestOutside(kept); variable >= 0; variable = latestOutside(kept)) {
      forget(variable);
    }
  }

  /** The last variable outside the set that the constraints mention, or -1. */
  private int latestOutside(BitSet kept) {
    int latest = -1;
    int defined = definitions.size();
    for (int i = 0; i < defined + inequalities.size(); i++) {
      LinearExpression value = i < defined ? definitions.value(i) : inequalities.get(i - defined);
      for (int term = value.size() - 1; term >= 0 && value.variableAt(term) > latest; term--) {
        latest = kept.get(value.variableAt(term)) ? latest : value.variableAt(term);
      }
    }
    return latest;
  }

  /** An over-approximation of the convex hull; see {@link WeakJoin}. */
  public Polyhedron join(Polyhedron other) {
    return WeakJoin.of(this, other, true);
  }

  /**
   * The standard widening: keeps those of this one's constraints that {@code next} entails. A chain
   * of widenings ends, since each keeps fewer of them.
   */
  public Polyhedron widen(Polyhedron next) {
    if (empty) {
      return next.copy();
    }
    Polyhedron wider = universe();
    for (int i = 0; i < definitions.size(); i++) {
      LinearExpression difference = definitions.difference(i);
      boolean above = next.entails(difference);
      boolean below = next.entails(difference.negated());
      if (above && below) {
        wider.definitions.add(definitions.variable(i), definitions.value(i));
      } else if (above || below) {
        wider.restrict(above ? difference : difference.negated());
      }
    }
    for (LinearExpression row : inequalities) {
      if (next.entails(row)) {
        wider.restrict(row);
      }
    }
    return wider;
  }

  /** The variables about which something is known. */
  public BitSet variables() {
    BitSet variables = new BitSet();
    for (int i = 0; i < definitions.size(); i++) {
      variables.set(definitions.variable(i));
      definitions.value(i).addVariablesTo(variables);
    }
    for (int i = 0; i < inequalities.size(); i++) {
      inequalities.get(i).addVariablesTo(variables);
    }
    return variables;
  }

  /** The values that are zero at every point. */
  InequalityList equalities() {
    InequalityList equalities = new InequalityList(definitions.size());
    for (int i = 0; i < definitions.size(); i++) {
      equalities.append(definitions.difference(i));
    }
    return equalities;
  }

  /** Not to be changed. */
  InequalityList inequalities() {
    return inequalities;
  }

  /** The inequalities, and each equality as two of them. */
  InequalityList constraints() {
    InequalityList constraints = inequalities.copy();
    for (LinearExpression equality : equalities()) {
      constraints.append(equality);
      constraints.append(equality.negated());
    }
    return constraints;
  }

  /** The same value in terms of free variables. */
  LinearExpression reduce(LinearExpression value) {
    return definitions.reduce(value);
  }

  /** Whether the two have the same constraints in the same order, and so behave alike. */
  boolean hasSameConstraints(Polyhedron other) {
    return empty == other.empty
        && inequalities.isSameAs(other.inequalities)
        && definitions.isSameAs(other.definitions);
  }

  /** A hash that agrees with {@link #hasSameConstraints}. */
  int fingerprint() {
    return 31 * inequalities.fingerprint() + definitions.fingerprint();
  }

  /** Adds an inequality over free variables, without looking for its consequences. */
  void restrict(LinearExpression row) {
    if (inequalities.add(row)) {
      inequalities.trim();
    } else {
      becomeEmpty();
    }
  }

  /** Adds an equality over free variables, solved for the latest variable that allows it. */
  void assumeZero(LinearExpression value) {
    for (int i = value.size() - 1; i >= 0; i--) {
      if (Math.abs(value.coefficientAt(i)) == 1) {
        int variable = value.variableAt(i);
        LinearExpression solution = solve(value, variable);
        substitute(variable, solution);
        define(variable, solution);
        return;
      }
    }
    restrict(value);
    restrict(value.negated());
  }

  private void define(int variable, LinearExpression value) {
    if (empty) {
      return;
    }
    definitions.add(variable, value);
    if (VariableSort.isLength(variable)
        && !(FourierMotzkin.isSumOfLengths(value) && value.constant() >= 0)) {
      restrict(value);
    }
  }

  /** Spells out that a free length is not negative, before it is replaced by something else. */
  private void keepSign(int variable) {
    if (VariableSort.isLength(variable)) {
      restrict(LinearExpression.of(variable));
    }
  }

  /** What a variable with coefficient 1 or -1 equals, if {@code zero} is zero. */
  private static LinearExpression solve(LinearExpression zero, int variable) {
    return LinearExpression.of(variable).combine(1, zero, -zero.coefficientOf(variable));
  }

  private void substitute(int variable, LinearExpression value) {
    definitions.substitute(variable, value);
    InequalityList changed = inequalities.extract(variable);
    for (int i = 0; i < changed.size() && !empty; i++) {
      restrict(changed.get(i).substitute(variable, value));
    }
  }

  private void becomeEmpty() {
    empty = true;
    definitions.clear();
    inequalities.clear();
  }

  @Override
  public String toString() {
    return empty ? "empty" : "zero: " + equalities() + ", not negative: " + inequalities;
  }
}
