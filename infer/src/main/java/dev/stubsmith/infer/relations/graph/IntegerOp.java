package dev.stubsmith.infer.relations.graph;

import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.relations.bound.Bound;
import dev.stubsmith.infer.relations.bound.Premise;
import dev.stubsmith.linear.IntegerOperator;
import dev.stubsmith.linear.LinearExpression;
import dev.stubsmith.linear.ZeroComparison;
import dev.stubsmith.linear.index.GhostField;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A statement of an {@link IntegerCfg}, in the style of guarded commands: assign, havoc, assume or
 * assert.
 */
public sealed interface IntegerOp {
  /** A step that sets a variable. */
  sealed interface Definition extends IntegerOp {
    int variable();
  }

  /** Sets a variable to a sum. */
  record Assign(int variable, LinearExpression value) implements Definition {}

  /** Havoc: sets a variable to an unknown value. */
  record Forget(int variable) implements Definition {}

  /** Sets a variable to the result of an operator. */
  record Compute(
      int variable, IntegerOperator operator, LinearExpression left, LinearExpression right)
      implements Definition {}

  /** Goes on only if the value compares with zero in this way. */
  record Guard(ZeroComparison comparison, LinearExpression value) implements IntegerOp {}

  /** The inequality holds here, if the premise does. */
  record Assumption(LinearExpression inequality, @Nullable Premise premise) implements IntegerOp {}

  /**
   * Some variables and fields may have changed, and with them the fields reached through them.
   * Without the premise, so may every field that is not final.
   */
  record Clobber(Predicate<Object> changed, @Nullable Premise premise) implements IntegerOp {
    /** What a string concatenation or an unresolved call may change. */
    public static final Predicate<Object> UNKNOWN_CODE = Clobber::isMutableField;

    public static boolean isMutableField(Object key) {
      return key instanceof GhostField || (key instanceof FieldInfo field && !field.isFinal());
    }
  }

  /** A local reference is about to be reassigned, which kills the access paths rooted at it. */
  record Repoint(Object local) implements IntegerOp {}

  /**
   * CF's type rules derive the qualifiers of the variable that the next step havocs from these
   * values, or from a contract.
   *
   * @param sound whether the derived qualifiers are true
   */
  record Derivation(List<LinearExpression> values, boolean sound) implements IntegerOp {}

  /** A lambda or local class captures these values, and CF carries their refinements into it. */
  record Capture(List<LinearExpression> values, List<MethodInfo> bodies) implements IntegerOp {}

  /** Why a goal is one. */
  enum AssertionKind {
    /** A checker warns if it cannot prove it. */
    CHECKED,
    /** The operation throws if it is false, but no checker looks. */
    UNCHECKED,
    /** Only a qualifier must hold here, right after an assignment; a trusted bound need not. */
    REASSIGNMENT
  }

  /** Control does not get past here, if the premise holds. */
  record Stop(Premise premise) implements IntegerOp {}

  /**
   * A goal: an inequality to prove here. Compared by identity.
   *
   * @param index of the instruction
   * @param bound the annotation of the inputs that demands it; null if the JVM or a library does
   * @param action what the instruction does, for messages
   */
  record Assertion(
      int index,
      LinearExpression inequality,
      @Nullable Bound bound,
      AssertionKind kind,
      Supplier<String> action)
      implements IntegerOp {
    /** Stands in for an inequality whose operands cannot be named; only dead code proves it. */
    static final LinearExpression UNNAMED = LinearExpression.constant(Long.MIN_VALUE / 2);

    public boolean isNamed() {
      return !inequality.equals(UNNAMED);
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return this == other;
    }

    @Override
    public int hashCode() {
      return index;
    }
  }
}
