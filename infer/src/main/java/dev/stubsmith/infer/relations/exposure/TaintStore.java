package dev.stubsmith.infer.relations.exposure;

import dev.stubsmith.infer.relations.graph.IntegerOp;
import dev.stubsmith.linear.LinearExpression;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The {@link QualifierTaint} of each variable at a program point, with the transfer functions that
 * mirror CF's unsound rules. Mutable.
 */
final class TaintStore {
  private final SourceNames names;
  private @Nullable QualifierTaint[] taints;

  /** At least the names that any of the taints mentions. */
  private long mentioned;

  /** The variables that have been set since {@link #absorbChanges} last took them. */
  private final BitSet changes = new BitSet();

  TaintStore(SourceNames names) {
    this.names = names;
    this.taints = new QualifierTaint[0];
  }

  TaintStore copy() {
    TaintStore copy = new TaintStore(names);
    copy.taints = taints.clone();
    copy.mentioned = mentioned;
    copy.changes.set(0, taints.length);
    return copy;
  }

  /** Joins another store into this one; returns whether that changed it. */
  boolean absorb(TaintStore other) {
    boolean changed = false;
    for (int slot = other.taints.length - 1; slot >= 0; slot--) {
      changed |= joinAt(slot, other.taints[slot]);
    }
    return changed;
  }

  /** The same for the other's variables and fields that were set since the last such call. */
  boolean absorbChanges(TaintStore other) {
    boolean changed = false;
    for (int slot = other.changes.nextSetBit(0);
        slot >= 0;
        slot = other.changes.nextSetBit(slot + 1)) {
      changed |=
          other.taints[slot] != null
              && !names.isTemporary(names.variableAt(slot))
              && joinAt(slot, other.taints[slot]);
    }
    other.changes.clear();
    return changed;
  }

  @SuppressWarnings("ReferenceEquality") // A join that adds nothing returns the same object.
  private boolean joinAt(int slot, @Nullable QualifierTaint more) {
    QualifierTaint old = at(slot);
    QualifierTaint joined = more == null || more == old ? old : old.join(more);
    if (joined != old) {
      setAt(slot, joined);
    }
    return joined != old;
  }

  private QualifierTaint at(int slot) {
    QualifierTaint taint = slot < taints.length ? taints[slot] : null;
    return taint == null ? QualifierTaint.NONE : taint;
  }

  private void setAt(int slot, QualifierTaint taint) {
    if (slot >= taints.length) {
      taints = Arrays.copyOf(taints, slot + 1 + slot / 8);
    }
    taints[slot] = taint;
    mentioned |= taint.mentions();
    changes.set(slot);
  }

  /**
   * Takes in a path that only some annotations cut off. Without them, it would undo the refinements
   * that it does not share. Its own premises count too: if the annotation that cuts it off is
   * withheld, they are what carries a refinement along it.
   */
  void absorbCutOff(TaintStore path, long premises) {
    update(
        (variable, taint) -> {
          QualifierTaint theirs = path.own(variable);
          boolean isShared = taint.refiners().equals(theirs.refiners());
          return taint.isRefined()
              ? taint.withPremises(theirs.premises() | (isShared ? 0 : premises))
              : taint;
        });
  }

  QualifierTaint get(int variable) {
    // A copy keeps what it had, and shares what a test has shown of its original since.
    return own(variable).join(own(names.original(variable)));
  }

  private QualifierTaint own(int variable) {
    return at(names.slotOf(variable));
  }

  /** A change to the taint of a variable. */
  interface TaintChange {
    QualifierTaint apply(int variable, QualifierTaint taint);
  }

  @SuppressWarnings("ReferenceEquality") // Most changes return the taint itself.
  void update(TaintChange change) {
    for (int slot = 0; slot < taints.length; slot++) {
      QualifierTaint old = taints[slot];
      QualifierTaint next = old == null ? null : change.apply(names.variableAt(slot), old);
      if (next != null && next != old) {
        setAt(slot, next);
      }
    }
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
      if ((mentioned & name) != 0) {
        update((other, taint) -> taint.afterChanging(name));
      }
      QualifierTaint own =
          SourceNames.isSequence(variable) ? value.without(name) : value.afterChanging(name);
      setAt(names.slotOf(variable), own.refinedBy(step));
    } else {
      setAt(names.slotOf(variable), value);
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
    refined.forEach((variable, gained) -> joinAt(names.slotOf(variable), gained));
  }

  /** What CF may remember of a call or an array element from an expression that is spelt alike. */
  QualifierTaint remembered(int variable) {
    long name = names.isTemporary(variable) ? names.of(variable) : 0;
    List<Integer> alike = names.temporariesNamed(name);
    QualifierTaint[] theirs = new QualifierTaint[alike.size()];
    for (int i = 0; i < theirs.length; i++) {
      theirs[i] = alike.get(i) == variable ? QualifierTaint.NONE : own(alike.get(i));
    }
    return theirs.length == 0 ? QualifierTaint.NONE : QualifierTaint.joinAll(theirs);
  }

  void falsifyUpperBound(int variable) {
    joinAt(names.slotOf(names.original(variable)), QualifierTaint.NONE.withFalse(false, true));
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
