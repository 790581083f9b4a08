package dev.stubsmith.infer.relations.proof;

import dev.stubsmith.infer.relations.bound.Bound;
import dev.stubsmith.infer.relations.graph.IntegerOp;
import dev.stubsmith.linear.Interval;
import dev.stubsmith.linear.LinearExpression;
import dev.stubsmith.linear.Polyhedron;
import dev.stubsmith.linear.VariableSort;
import java.util.ArrayList;
import java.util.List;

/**
 * Weakens an abstract state to about what CF's type rules know, so that the stock dialect writes
 * only bounds that the stock checker can confirm.
 */
final class StockRestriction {
  private StockRestriction() {}

  /**
   * Whether CF makes no use of an assumption: it never compares the known lengths of two arrays.
   */
  static boolean ignores(IntegerOp.Assumption assumption) {
    return assumption.premise() instanceof Bound bound
        && bound.needsConverse()
        && !bound.isRelational();
  }

  /**
   * Keeps, of a variable that has been assigned, only how it compares with constants and with
   * lengths.
   */
  static void afterAssignment(Polyhedron state, int variable) {
    LinearExpression value = LinearExpression.of(variable);
    List<LinearExpression> shapes = new ArrayList<>(List.of(value, value.negated()));
    state.variables().stream()
        .filter(other -> VariableSort.of(other) == VariableSort.LENGTH)
        .forEach(length -> shapes.add(LinearExpression.of(length).minus(value)));
    List<LinearExpression> kept = new ArrayList<>();
    for (LinearExpression shape : shapes) {
      long least = state.minimum(shape);
      if (Interval.TRACKED.contains(least)) {
        kept.add(shape.plus(-least));
      }
    }
    state.forget(variable);
    kept.forEach(state::assume);
  }
}
