package dev.stubsmith.linear;

import java.util.Arrays;

/**
 * The equalities of a polyhedron in solved form, as Gaussian elimination leaves them: each defines
 * one variable in terms of the free variables. Mutable.
 */
final class SolvedEqualities {
  private static final int[] NO_VARIABLES = {};

  /** Shared between copies, and so replaced on each change. */
  private int[] variables;

  private final InequalityList values;

  /** A 64-bit Bloom filter of the defined variables, and perhaps of some that no longer are. */
  private long defined;

  SolvedEqualities() {
    this(NO_VARIABLES, new InequalityList(), 0);
  }

  private SolvedEqualities(int[] variables, InequalityList values, long defined) {
    this.variables = variables;
    this.values = values;
    this.defined = defined;
  }

  SolvedEqualities copy() {
    return new SolvedEqualities(variables, values.copy(), defined);
  }

  int size() {
    return variables.length;
  }

  int variable(int index) {
    return variables[index];
  }

  LinearExpression value(int index) {
    return values.get(index);
  }

  /** The definition {@code x = e} as the expression {@code x - e}. */
  LinearExpression difference(int index) {
    return LinearExpression.of(variables[index]).minus(values.get(index));
  }

  /** The index of the variable's definition; -1 if it is free. */
  int indexOf(int variable) {
    for (int i = 0; i < variables.length; i++) {
      if (variables[i] == variable) {
        return i;
      }
    }
    return -1;
  }

  /** The shortest definition in which a free variable has coefficient 1 or -1; else -1. */
  int shortestSolvableFor(int variable) {
    int best = -1;
    for (int i = 0; i < variables.length; i++) {
      if (Math.abs(value(i).coefficientOf(variable)) == 1
          && (best < 0 || value(i).size() < value(best).size())) {
        best = i;
      }
    }
    return best;
  }

  void add(int variable, LinearExpression value) {
    variables = Arrays.copyOf(variables, variables.length + 1);
    variables[variables.length - 1] = variable;
    values.append(value);
    defined |= LinearExpression.bit(variable);
  }

  void remove(int index) {
    int[] fewer = Arrays.copyOf(variables, variables.length - 1);
    System.arraycopy(variables, index + 1, fewer, index, fewer.length - index);
    variables = fewer;
    values.remove(index);
  }

  void clear() {
    variables = NO_VARIABLES;
    values.clear();
  }

  /** Replaces a free variable in every value. */
  void substitute(int variable, LinearExpression value) {
    for (int i = 0; i < variables.length; i++) {
      values.set(i, values.get(i).substitute(variable, value));
    }
  }

  /** The same value in terms of free variables. */
  LinearExpression reduce(LinearExpression value) {
    if (((value.rising | value.falling) & defined) == 0) {
      return value;
    }
    LinearExpression reduced = value;
    for (int i = 0; i < value.size(); i++) {
      int index = indexOf(value.variableAt(i));
      if (index >= 0) {
        reduced = reduced.substitute(variables[index], values.get(index));
      }
    }
    return reduced;
  }

  boolean isSameAs(SolvedEqualities other) {
    return Arrays.equals(variables, other.variables) && values.isSameAs(other.values);
  }

  int fingerprint() {
    return 31 * Arrays.hashCode(variables) + values.fingerprint();
  }
}
