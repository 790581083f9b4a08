package dev.stubsmith.linear;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The integer points that satisfy some linear equalities and inequalities.
 *
 * <p>The order is inclusion. Every operation may answer with more points than the exact result, and
 * never with fewer. A polyhedron is mutable, and belongs to one thread; {@link #join} and {@link
 * #widen} leave their operands alone.
 *
 * <p>Equalities are kept solved: each defines one variable in terms of the free ones, and the
 * inequalities mention free variables only. So most assignments cost no elimination.
 */
public final class Polyhedron {
  private record Definition(int variable, Linear value) {
    Linear difference() {
      return Linear.of(variable).minus(value);
    }
  }

  private final List<Definition> definitions;
  private final List<Linear> inequalities;
  private boolean empty;

  private Polyhedron(List<Definition> definitions, List<Linear> inequalities, boolean empty) {
    this.definitions = new ArrayList<>(definitions);
    this.inequalities = new ArrayList<>(inequalities);
    this.empty = empty;
  }

  /** All points: nothing is known. */
  public static Polyhedron universe() {
    return new Polyhedron(List.of(), List.of(), false);
  }

  /** No point: the code is not reached. */
  public static Polyhedron empty() {
    return new Polyhedron(List.of(), List.of(), true);
  }

  public Polyhedron copy() {
    return new Polyhedron(definitions, inequalities, empty);
  }

  /** True only if there is no point. */
  public boolean isEmpty() {
    return empty;
  }

  /** A lower bound: {@link Long#MIN_VALUE} if none is known, {@link Long#MAX_VALUE} if empty. */
  public long minimum(Linear value) {
    return empty ? Long.MAX_VALUE : Elimination.minimum(inequalities, reduce(value));
  }

  /** An upper bound: {@link Long#MAX_VALUE} if none is known, {@link Long#MIN_VALUE} if empty. */
  public long maximum(Linear value) {
    long negated = minimum(value.negated());
    return negated == Long.MIN_VALUE || negated == Long.MAX_VALUE ? ~negated : -negated;
  }

  /** True only if {@code inequality >= 0} at every point. */
  public boolean entails(Linear inequality) {
    if (empty) {
      return true;
    }
    Linear goal = reduce(inequality).tightened();
    for (Linear row : inequalities) {
      if (row.isParallelTo(goal) && row.constant() <= goal.constant()) {
        return true;
      }
    }
    return Elimination.minimum(inequalities, goal) >= 0;
  }

  /** True only if every point of {@code other} is one of these. */
  public boolean includes(Polyhedron other) {
    if (empty) {
      return other.empty;
    }
    for (Linear constraint : constraints()) {
      if (!other.entails(constraint)) {
        return false;
      }
    }
    return true;
  }

  /** Keeps the points where {@code inequality >= 0}. */
  public void assume(Linear inequality) {
    if (!learn(inequality)) {
      becomeEmpty();
    }
  }

  /** Keeps the points where {@code value == 0}. */
  public void assumeEqualToZero(Linear value) {
    assume(value);
    assume(value.negated());
  }

  /** Keeps the points where {@code value != 0}, as far as a convex set can. */
  public void assumeNotZero(Linear value) {
    if (entails(value)) {
      assume(value.plus(-1));
    } else if (entails(value.negated())) {
      assume(value.complement());
    }
  }

  /**
   * Assumes what an operation's success shows. One that is bound to fail teaches nothing, so that
   * the code after one bug is still examined; then this returns false.
   */
  public boolean learn(Linear inequality) {
    if (empty) {
      return true;
    }
    Linear row = reduce(inequality).tightened();
    long excess = Elimination.minimum(inequalities, row.negated());
    if (excess == 0) {
      assumeZero(row);
    } else if (excess < 0) {
      restrict(row);
    }
    return excess <= 0;
  }

  /** Sets a variable. For a length, only the points where the value is not negative remain. */
  public void assign(int variable, Linear value) {
    if (empty) {
      return;
    }
    Linear reduced = reduce(value);
    long own = reduced.coefficientOf(variable);
    if (own == 0) {
      forget(variable);
      define(variable, reduced);
    } else if (Math.abs(own) == 1 && Sort.of(variable) != Sort.LENGTH) {
      Linear self = Linear.of(variable);
      substitute(variable, self.minus(reduced.minus(self.times(own))).times(own));
    } else {
      define(Elimination.SPARE, reduced);
      forget(variable);
      define(variable, reduce(Linear.of(Elimination.SPARE)));
      forget(Elimination.SPARE);
    }
  }

  /** Lets a variable take any value, keeping what it implied about the others. */
  public void forget(int variable) {
    Definition pivot = null;
    for (int i = 0; i < definitions.size(); i++) {
      Definition definition = definitions.get(i);
      if (definition.variable == variable) {
        definitions.remove(i);
        return;
      }
      if (Math.abs(definition.value.coefficientOf(variable)) == 1
          && (pivot == null || definition.value.size() < pivot.value.size())) {
        pivot = definition;
      }
    }
    if (pivot != null) {
      definitions.remove(pivot);
      keepSign(variable);
      substitute(variable, solve(pivot.difference(), variable));
      return;
    }
    for (int i = definitions.size() - 1; i >= 0; i--) {
      if (definitions.get(i).value.mentions(variable)) {
        Linear difference = definitions.remove(i).difference();
        Elimination.add(inequalities, difference);
        Elimination.add(inequalities, difference.negated());
      }
    }
    if (!Elimination.eliminate(inequalities, variable)) {
      becomeEmpty();
    }
  }

  public void forgetIf(IntPredicate unwanted) {
    definitions.removeIf(definition -> unwanted.test(definition.variable));
    for (int variable = latest(unwanted); variable >= 0; variable = latest(unwanted)) {
      forget(variable);
    }
  }

  /** The last of the chosen variables that the constraints mention, or -1. */
  private int latest(IntPredicate chosen) {
    int latest = -1;
    for (int i = 0; i < definitions.size() + inequalities.size(); i++) {
      Linear value =
          i < definitions.size()
              ? definitions.get(i).value
              : inequalities.get(i - definitions.size());
      for (int term = value.size() - 1; term >= 0 && value.variableAt(term) > latest; term--) {
        latest = chosen.test(value.variableAt(term)) ? value.variableAt(term) : latest;
      }
    }
    return latest;
  }

  /** A polyhedron that includes both. */
  public Polyhedron join(Polyhedron other) {
    return Hull.of(this, other, true);
  }

  /**
   * A polyhedron that includes both, made of this one's constraints. A chain of widenings ends,
   * since each keeps fewer of them.
   */
  public Polyhedron widen(Polyhedron next) {
    if (empty) {
      return next.copy();
    }
    Polyhedron wider = universe();
    for (Definition definition : definitions) {
      Linear difference = definition.difference();
      boolean above = next.entails(difference);
      boolean below = next.entails(difference.negated());
      if (above && below) {
        wider.definitions.add(definition);
      } else if (above || below) {
        wider.restrict(above ? difference : difference.negated());
      }
    }
    for (Linear row : inequalities) {
      if (next.entails(row)) {
        wider.restrict(row);
      }
    }
    return wider;
  }

  /** The variables about which something is known. */
  public BitSet variables() {
    BitSet variables = new BitSet();
    for (Definition definition : definitions) {
      variables.set(definition.variable);
      addVariables(definition.value, variables);
    }
    for (Linear row : inequalities) {
      addVariables(row, variables);
    }
    return variables;
  }

  private static void addVariables(Linear value, BitSet variables) {
    for (int i = 0; i < value.size(); i++) {
      variables.set(value.variableAt(i));
    }
  }

  /** The values that are zero at every point. */
  List<Linear> equalities() {
    List<Linear> equalities = new ArrayList<>(definitions.size());
    for (Definition definition : definitions) {
      equalities.add(definition.difference());
    }
    return equalities;
  }

  /** The inequalities, and each equality as two of them. */
  List<Linear> constraints() {
    List<Linear> constraints = new ArrayList<>(inequalities);
    for (Linear equality : equalities()) {
      constraints.add(equality);
      constraints.add(equality.negated());
    }
    return constraints;
  }

  /** The same value in terms of free variables. */
  Linear reduce(Linear value) {
    Linear reduced = value;
    for (int i = 0; i < value.size(); i++) {
      Linear definition = definitionOf(value.variableAt(i));
      if (definition != null) {
        reduced = reduced.substitute(value.variableAt(i), definition);
      }
    }
    return reduced;
  }

  /** Adds an inequality over free variables, without looking for its consequences. */
  void restrict(Linear row) {
    if (Elimination.add(inequalities, row)) {
      Elimination.trim(inequalities);
    } else {
      becomeEmpty();
    }
  }

  /** Adds an equality over free variables, solved for the latest variable that allows it. */
  void assumeZero(Linear value) {
    for (int i = value.size() - 1; i >= 0; i--) {
      if (Math.abs(value.coefficientAt(i)) == 1) {
        int variable = value.variableAt(i);
        Linear solution = solve(value, variable);
        substitute(variable, solution);
        define(variable, solution);
        return;
      }
    }
    restrict(value);
    restrict(value.negated());
  }

  private @Nullable Linear definitionOf(int variable) {
    for (int i = 0; i < definitions.size(); i++) {
      if (definitions.get(i).variable == variable) {
        return definitions.get(i).value;
      }
    }
    return null;
  }

  private void define(int variable, Linear value) {
    if (empty) {
      return;
    }
    definitions.add(new Definition(variable, value));
    if (Sort.of(variable) == Sort.LENGTH
        && !(Elimination.isSumOfLengths(value) && value.constant() >= 0)) {
      restrict(value);
    }
  }

  /** Spells out that a free length is not negative, before it is replaced by something else. */
  private void keepSign(int variable) {
    if (Sort.of(variable) == Sort.LENGTH) {
      restrict(Linear.of(variable));
    }
  }

  /** What a variable with coefficient 1 or -1 equals, if {@code zero} is zero. */
  private static Linear solve(Linear zero, int variable) {
    return Linear.of(variable).combine(1, zero, -zero.coefficientOf(variable));
  }

  private void substitute(int variable, Linear value) {
    for (int i = 0; i < definitions.size(); i++) {
      Definition old = definitions.get(i);
      if (old.value.mentions(variable)) {
        definitions.set(i, new Definition(old.variable, old.value.substitute(variable, value)));
      }
    }
    List<Linear> changed = new ArrayList<>();
    for (int i = inequalities.size() - 1; i >= 0; i--) {
      if (inequalities.get(i).mentions(variable)) {
        changed.add(inequalities.remove(i).substitute(variable, value));
      }
    }
    for (int i = changed.size() - 1; i >= 0 && !empty; i--) {
      restrict(changed.get(i));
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
