package dev.stubsmith.checker.relations;

import dev.stubsmith.linear.Polyhedron;
import org.checkerframework.dataflow.analysis.AbstractValue;
import org.checkerframework.dataflow.analysis.Store;
import org.checkerframework.dataflow.cfg.visualize.CFGVisualizer;
import org.checkerframework.dataflow.expression.JavaExpression;

/**
 * A {@link Polyhedron} as a store of CF's dataflow framework, ordered by inclusion. A transfer
 * function may mutate the store that it is given.
 */
final class RelationalStore implements Store<RelationalStore> {
  /** A node's value is a variable in the store, so the framework has no values to keep. */
  enum NoValue implements AbstractValue<NoValue> {
    ;

    @Override
    public NoValue leastUpperBound(NoValue other) {
      return this;
    }
  }

  final Polyhedron state;

  RelationalStore(Polyhedron state) {
    this.state = state;
  }

  @Override
  public RelationalStore copy() {
    return new RelationalStore(state.copy());
  }

  @Override
  public RelationalStore leastUpperBound(RelationalStore other) {
    return new RelationalStore(state.join(other.state));
  }

  @Override
  public RelationalStore widenedUpperBound(RelationalStore previous) {
    return new RelationalStore(previous.state.widen(state));
  }

  @Override
  public boolean canAlias(JavaExpression a, JavaExpression b) {
    return true;
  }

  @Override
  public String visualize(CFGVisualizer<?, RelationalStore, ?> visualizer) {
    return visualizer.visualizeStoreKeyVal("relations", state);
  }
}
