package dev.stubsmith.infer.relations.proof;

import dev.stubsmith.infer.relations.bound.Premise;
import dev.stubsmith.infer.relations.graph.BasicBlock;
import dev.stubsmith.infer.relations.graph.IntegerCfg;
import dev.stubsmith.infer.relations.graph.IntegerOp;
import dev.stubsmith.linear.JoinCache;
import dev.stubsmith.linear.Polyhedron;
import dev.stubsmith.linear.WideningFixpoint;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Forward abstract interpretation of a method's {@link BackwardSlice} over convex polyhedra. It
 * finds the invariant at each goal under the given premises, and records which of them it used.
 */
public final class InvariantAnalysis {
  private static final int MAX_JOINS = 400;
  private static final int JOIN_IN_STEPS = 16;
  private static final int MAX_STEPS = 5000;

  final IntegerCfg graph;
  final VariableDependencies deps;
  private final BackwardSlice slice;
  private final WideningFixpoint fixpoint;

  /** For each goal, its state in each part of the partition. */
  private final Map<IntegerOp.Assertion, Map<Integer, Polyhedron>> states = new HashMap<>();

  private final Set<Premise> used = new LinkedHashSet<>();
  private final int parts;
  private int steps;

  private InvariantAnalysis(
      IntegerCfg graph, VariableDependencies deps, BackwardSlice slice, JoinCache cache) {
    this.deps = deps;
    this.graph = graph;
    this.slice = slice;
    this.parts = graph.partition().size();
    this.fixpoint = new WideningFixpoint(graph.blocks().size() * parts, cache);
  }

  /** Null if the method is over its budget. */
  public static @Nullable InvariantAnalysis attempt(
      IntegerCfg graph,
      VariableDependencies deps,
      Collection<IntegerOp.Assertion> goals,
      Predicate<Premise> granted,
      JoinCache cache) {
    InvariantAnalysis proof =
        new InvariantAnalysis(
            graph, deps, new BackwardSlice(graph, deps, Set.copyOf(goals), granted), cache);
    boolean solved = proof.fixpoint.solve(Polyhedron.universe(), MAX_JOINS, proof::run);
    if (solved && proof.steps <= MAX_STEPS) {
      return proof;
    }
    return proof.parts > 1 ? attempt(graph.unpartitioned(), deps, goals, granted, cache) : null;
  }

  public boolean proves(IntegerOp.Assertion goal) {
    return stateAt(goal).entails(goal.inequality());
  }

  /**
   * For a goal that is not proved: whether it is false, or left to arguments that nothing limits.
   */
  public boolean isCertainlyOpen(IntegerOp.Assertion goal) {
    return goal.isNamed()
        && (deps.isPlain(goal.inequality())
            || stateAt(goal).entails(goal.inequality().complement()));
  }

  /** The premises that may have had an effect. One about any variable can rule out a whole path. */
  public Set<Premise> used() {
    return used;
  }

  /** A measure of what the proof cost. */
  public int effort() {
    return steps + JOIN_IN_STEPS * fixpoint.joins();
  }

  /** A state in which the goal is reached: one that does not prove it, if there is any. */
  Polyhedron stateAt(IntegerOp.Assertion goal) {
    Iterator<Polyhedron> reached = states.getOrDefault(goal, Map.of()).values().iterator();
    Polyhedron state = reached.hasNext() ? reached.next() : Polyhedron.empty();
    while (reached.hasNext() && state.entails(goal.inequality())) {
      state = reached.next();
    }
    return state;
  }

  private void run(int point, Polyhedron start) {
    int number = point / parts;
    Polyhedron state = start;
    for (IntegerOp op : slice.ops(number)) {
      if (++steps > MAX_STEPS) {
        return;
      }
      if (op instanceof IntegerOp.Assertion goal) {
        states.computeIfAbsent(goal, unused -> new TreeMap<>()).put(point, state.copy());
      } else if (op instanceof IntegerOp.Stop stop && !state.isEmpty()) {
        used.add(stop.premise());
        state = Polyhedron.empty();
      } else if (!state.isEmpty()) {
        apply(op, state);
      }
    }
    List<BasicBlock> successors = graph.blocks().get(number).successors();
    for (int i = 0; i < successors.size(); i++) {
      int next = successors.get(i).number();
      BitSet live = slice.liveAtStart(next);
      if (live != null) {
        Polyhedron passed = i == successors.size() - 1 ? state : state.copy();
        passed.retain(live);
        fixpoint.flow(next * parts + graph.partition().partOf(passed), passed);
      }
    }
  }

  private void apply(IntegerOp op, Polyhedron state) {
    if (op instanceof IntegerOp.Assign assign) {
      state.assign(assign.variable(), assign.value());
      if (graph.forStockChecker() && deps.isDerived(assign)) {
        StockRestriction.afterAssignment(state, assign.variable());
      }
    } else if (op instanceof IntegerOp.Forget forget) {
      state.forget(forget.variable());
    } else if (op instanceof IntegerOp.Compute compute) {
      compute.operator().apply(state, compute.variable(), compute.left(), compute.right());
    } else if (op instanceof IntegerOp.Guard test) {
      test.comparison().assume(state, test.value());
    } else if (op instanceof IntegerOp.Assumption learn
        && !(graph.forStockChecker() && StockRestriction.ignores(learn))) {
      state.learn(learn.inequality());
      if (learn.premise() != null) {
        used.add(learn.premise());
      }
    } else if (op instanceof IntegerOp.Clobber clobber
        && clobber.premise() != null
        && !used.contains(clobber.premise())
        && slice.spares(clobber, state.variables())) {
      used.add(clobber.premise());
    }
  }
}
