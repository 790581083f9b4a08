package dev.stubsmith.infer.relations.exposure;

import dev.stubsmith.infer.relations.graph.IntegerOp;
import dev.stubsmith.linear.LinearExpression;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.IntPredicate;

/**
 * The {@link QualifierTaint} of each variable at a program point, with the transfer functions that
 * mirror CF's unsound rules. Mutable.
 */
final class TaintStore {
  private final SourceNames names;
  private final Map<Integer, QualifierTaint> taints;

  TaintStore(SourceNames names) {
    this(names, new HashMap<>());
  }

  private TaintStore(SourceNames names, Map<Integer, QualifierTaint> taints) {
    this.names = names;
    this.taints = taints;
  }

  TaintStore copy() {
    return new TaintStore(names, new HashMap<>(taints));
  }

  /** Joins the chosen variables of another store into this one; returns whether that changed it. */
  boolean absorb(TaintStore other, IntPredicate chosen) {
    boolean changed = false;
    for (Map.Entry<Integer, QualifierTaint> entry : other.taints.entrySet()) {
      QualifierTaint old = own(entry.getKey());
      QualifierTaint joined = chosen.test(entry.getKey()) ? old.join(entry.getValue()) : old;
      if (!joined.equals(old)) {
        taints.put(entry.getKey(), joined);
        changed = true;
      }
    }
    return changed;
  }

  /**
   * Takes in a path that only some annotations cut off. Without them, it would undo the refinements
   * that it does not share.
   */
  void absorbCutOff(TaintStore path, long premises) {
    update(
        (variable, taint) ->
            taint.isRefined() && !taint.refiners().equals(path.own(variable).refiners())
                ? taint.withPremises(premises)
                : taint);
  }

  QualifierTaint get(int variable) {
    // A copy keeps what it had, and shares what a test has shown of its original since.
    return own(variable).join(own(names.original(variable)));
  }

  private QualifierTaint own(int variable) {
    return taints.getOrDefault(variable, QualifierTaint.NONE);
  }

  void update(BiFunction<Integer, QualifierTaint, QualifierTaint> change) {
    taints.replaceAll(change);
  }

  /** The taint of a sum. A stale qualifier turns false where it meets the name that it mentions. */
  QualifierTaint of(LinearExpression sum) {
    QualifierTaint all = QualifierTaint.NONE;
    for (int i = 0; i < sum.size(); i++) {
      int variable = sum.variableAt(i);
      QualifierTaint own = get(variable);
      boolean rises = sum.coefficientAt(i) > 0;
      boolean met = false;
      for (int j = 0; j < sum.size(); j++) {
        int other = sum.variableAt(j);
        long meant = names.of(other) | (get(other).mentions() & names.sequences());
        met |= j != i && (own.stale() & meant) != 0;
      }
      // The qualifiers that mention names bound an integer from above, and a length both ways.
      boolean falseLow = own.falseLow() || (met && SourceNames.isSequence(variable));
      boolean falseHigh = own.falseHigh() || met;
      // A length is mentioned by its sequence's name, and by those of the same length.
      boolean named = SourceNames.isSequence(variable) || sum.size() > 1 || sum.constant() < 0;
      all =
          all.join(
              new QualifierTaint(
                  own.mentions() | (named ? names.of(variable) : 0),
                  own.stale(),
                  own.premises(),
                  rises ? falseLow : falseHigh,
                  rises ? falseHigh : falseLow,
                  QualifierTaint.NONE.refiners()));
    }
    return all;
  }

  /** Sets a variable, and makes stale the qualifiers that mention it. */
  void assign(int variable, QualifierTaint value, int step) {
    if (names.original(variable) == variable) {
      long name = names.of(variable);
      update((other, taint) -> taint.afterChanging(name));
      QualifierTaint own =
          SourceNames.isSequence(variable) ? value.without(name) : value.afterChanging(name);
      taints.put(variable, own.refinedBy(step));
    } else {
      taints.put(variable, value);
    }
  }

  /**
   * CF refines each variable of {@code inequality >= 0} from the qualifiers of the others.
   *
   * @param step -1 if the inequality comes from a declared type
   */
  void assume(LinearExpression inequality, long premises, int step) {
    Map<Integer, QualifierTaint> refined = new HashMap<>();
    for (int i = 0; i < inequality.size(); i++) {
      int variable = inequality.variableAt(i);
      boolean fromBelow = inequality.coefficientAt(i) > 0;
      LinearExpression rest = inequality.substitute(variable, LinearExpression.ZERO);
      QualifierTaint others = of(rest);
      long mentioned = others.mentions();
      for (int j = 0; j < rest.size(); j++) {
        mentioned |= names.of(rest.variableAt(j));
      }
      QualifierTaint gained =
          new QualifierTaint(
              fromBelow ? 0 : mentioned,
              fromBelow ? 0 : others.stale(),
              others.premises() | premises,
              fromBelow && others.falseHigh(),
              !fromBelow && others.falseHigh(),
              QualifierTaint.NONE.refiners());
      gained = step < 0 ? gained : gained.refinedBy(step);
      if (SourceNames.isSequence(variable)) {
        gained = gained.without(~names.sequences());
      }
      refined.merge(names.original(variable), gained, QualifierTaint::join);
    }
    refined.forEach((variable, gained) -> taints.merge(variable, gained, QualifierTaint::join));
  }

  /** What CF may remember of a call or an array element from an expression that is spelt alike. */
  QualifierTaint remembered(int variable) {
    long name = names.isTemporary(variable) ? names.of(variable) : 0;
    QualifierTaint all = QualifierTaint.NONE;
    for (Map.Entry<Integer, QualifierTaint> entry : taints.entrySet()) {
      if (name != 0
          && entry.getKey() != variable
          && names.isTemporary(entry.getKey())
          && names.of(entry.getKey()) == name) {
        all = all.join(entry.getValue());
      }
    }
    return all;
  }

  void falsifyUpperBound(int variable) {
    taints.merge(
        names.original(variable), QualifierTaint.NONE.withFalse(false, true), QualifierTaint::join);
  }

  /** The taint of an operator's result; {@code ofLiteral} tells whether an operand is a literal. */
  QualifierTaint of(IntegerOp.Compute compute, boolean ofLiteral) {
    QualifierTaint operands = of(compute.left()).join(of(compute.right()));
    QualifierTaint result = operands.withFalse(operands.isFalse(), operands.isFalse());
    return switch (compute.operator()) {
      case MAX, REMAINDER, FLOOR_MOD, SHIFT_RIGHT -> result;
      case AND, MIN -> result.withFalse(false, ofLiteral);
      // CF takes these not to overflow.
      case MULTIPLY, ABS -> result.withFalse(true, false);
      // A division rounds -1 up to 0, and the others may exceed both operands.
      case DIVIDE, OR, SHIFT_LEFT, UNSIGNED_SHIFT_RIGHT -> result.withFalse(false, true);
      // CF passes an operand's qualifiers through a cast, a minus and a complement.
      case NEGATE, XOR, TO_INT, TO_SHORT, TO_CHAR, TO_BYTE -> result.withFalse(true, true);
    };
  }
}
