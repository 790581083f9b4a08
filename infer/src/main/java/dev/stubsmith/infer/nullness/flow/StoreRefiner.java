package dev.stubsmith.infer.nullness.flow;

import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.nullness.flow.NullPremise.RefinementState;
import dev.stubsmith.infer.nullness.flow.TrackedExpression.CallExpression;
import dev.stubsmith.infer.nullness.flow.TrackedExpression.ConstantOperand;
import dev.stubsmith.infer.nullness.flow.TrackedExpression.LocalSlot;
import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Refines a store by what a test or a dereference shows of an expression. */
record StoreRefiner(MethodFlow flow, CallModel calls) {
  NullnessStore tested(int index, NullnessValue value, NullnessStore store) {
    return refined(value, Set.of(new NullPremise.EstablishedAt(index)), store);
  }

  /**
   * After a dereference the checker has the refinement on its own, so no annotation is to blame if
   * it goes stale. A value that was tested or assigned before keeps that as its evidence.
   */
  void dereference(int index, NullnessValue value, NullnessFrame frame) {
    if (value.current() == null || isGuarded(value.premises())) {
      return;
    }
    Set<NullPremise> evidence = new LinkedHashSet<>(value.premises());
    evidence.removeIf(
        premise ->
            !(premise instanceof NullPremise.EstablishedAt
                || premise == RefinementState.DEREFERENCED));
    boolean unguarded =
        evidence.isEmpty()
            || value.premises().stream()
                .anyMatch(
                    premise ->
                        premise instanceof NullPremise.OnEntry
                            || (premise instanceof NullPremise.ProducedBy produced
                                && flow.operand(index, 0).contains(produced.origin())));
    if (unguarded) {
      evidence.add(RefinementState.DEREFERENCED);
    }
    frame.update(store -> refined(value, evidence, store));
  }

  private NullnessStore refined(
      NullnessValue value, Set<NullPremise> evidence, NullnessStore store) {
    TrackedExpression expression = value.current();
    if (expression == null || expression instanceof ConstantOperand || !isTested(expression)) {
      return store;
    }
    Set<NullPremise> premises = NullPremise.union(evidence, repeatedCalls(expression));
    return store.with(
        expression,
        isRefinable(expression)
            ? premises
            : NullPremise.union(premises, Set.of(RefinementState.OVERWRITTEN)));
  }

  /** The checker asks whether a call and its arguments are deterministic, but not its receiver. */
  private boolean isTested(TrackedExpression expression) {
    return expression instanceof CallExpression call
        ? calls.isRepeatable(call.method())
        : expression.operands().stream().allMatch(this::isTested);
  }

  boolean isRefinable(TrackedExpression expression) {
    return !expression.contains(
        part -> part instanceof CallExpression call && !calls.isRepeatable(call.method()));
  }

  Set<NullPremise> repeatedCalls(TrackedExpression expression) {
    if (calls.isOptimistic() || expression instanceof LocalSlot) {
      return Set.of();
    }
    Set<NullPremise> premises = new LinkedHashSet<>();
    if (expression instanceof CallExpression call && calls.isRepeatable(call.method())) {
      premises.add(new NullPremise.RepeatedCall(call.method()));
    }
    expression.operands().forEach(operand -> premises.addAll(repeatedCalls(operand)));
    return premises;
  }

  /** Whether the value is not null by what this method has done itself. */
  static boolean isGuarded(@Nullable Set<NullPremise> premises) {
    return premises != null
        && premises.stream().allMatch(NullPremise.EstablishedAt.class::isInstance);
  }
}
