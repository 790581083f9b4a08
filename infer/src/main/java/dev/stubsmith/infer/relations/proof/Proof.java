package dev.stubsmith.infer.relations.proof;

import dev.stubsmith.infer.relations.bound.Premise;
import dev.stubsmith.infer.relations.graph.Block;
import dev.stubsmith.infer.relations.graph.Graph;
import dev.stubsmith.infer.relations.graph.Op;
import dev.stubsmith.linear.Fixpoint;
import dev.stubsmith.linear.Hulls;
import dev.stubsmith.linear.Polyhedron;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What is known at some of a method's goals, given some premises. */
public final class Proof {
  private static final int MAX_JOINS = 400;
  private static final int JOIN_IN_STEPS = 16;
  private static final int MAX_STEPS = 5000;

  final Graph graph;
  final Links links;
  private final Slice slice;
  private final Fixpoint fixpoint;
  private final Map<Op.Goal, Polyhedron> states = new HashMap<>();
  private final Set<Premise> used = new LinkedHashSet<>();
  private int steps;

  private Proof(Graph graph, Links links, Slice slice, Hulls hulls) {
    this.links = links;
    this.graph = graph;
    this.slice = slice;
    this.fixpoint = new Fixpoint(graph.blocks().size(), hulls);
  }

  /** Null if the method is over its budget. */
  public static @Nullable Proof attempt(
      Graph graph,
      Links links,
      Collection<Op.Goal> goals,
      Predicate<Premise> granted,
      Hulls hulls) {
    Proof proof =
        new Proof(graph, links, new Slice(graph, links, Set.copyOf(goals), granted), hulls);
    boolean solved = proof.fixpoint.solve(Polyhedron.universe(), MAX_JOINS, proof::run);
    return solved && proof.steps <= MAX_STEPS ? proof : null;
  }

  public boolean proves(Op.Goal goal) {
    return stateAt(goal).entails(goal.inequality());
  }

  /**
   * For a goal that is not proved: whether it is false, or left to arguments that nothing limits.
   */
  public boolean isCertainlyOpen(Op.Goal goal) {
    return goal.isNamed()
        && (links.isPlain(goal.inequality())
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

  Polyhedron stateAt(Op.Goal goal) {
    return Objects.requireNonNullElseGet(states.get(goal), Polyhedron::empty);
  }

  private void run(int number, Polyhedron start) {
    Polyhedron state = start;
    for (Op op : slice.ops(number)) {
      if (++steps > MAX_STEPS) {
        return;
      }
      if (op instanceof Op.Goal goal) {
        states.put(goal, state.copy());
      } else if (op instanceof Op.Stop stop && !state.isEmpty()) {
        used.add(stop.premise());
        state = Polyhedron.empty();
      } else if (!state.isEmpty()) {
        apply(op, state);
      }
    }
    List<Block> successors = graph.blocks().get(number).successors();
    for (int i = 0; i < successors.size(); i++) {
      int next = successors.get(i).number();
      BitSet live = slice.liveAtStart(next);
      if (live != null) {
        Polyhedron passed = i == successors.size() - 1 ? state : state.copy();
        passed.retain(live);
        fixpoint.flow(next, passed);
      }
    }
  }

  private void apply(Op op, Polyhedron state) {
    if (op instanceof Op.Assign assign) {
      state.assign(assign.variable(), assign.value());
    } else if (op instanceof Op.Forget forget) {
      state.forget(forget.variable());
    } else if (op instanceof Op.Compute compute) {
      compute.operator().apply(state, compute.variable(), compute.left(), compute.right());
    } else if (op instanceof Op.Test test) {
      test.comparison().assume(state, test.value());
    } else if (op instanceof Op.Learn learn) {
      state.learn(learn.inequality());
      if (learn.premise() != null) {
        used.add(learn.premise());
      }
    } else if (op instanceof Op.Clobber clobber
        && clobber.premise() != null
        && !used.contains(clobber.premise())
        && slice.spares(clobber, state.variables())) {
      used.add(clobber.premise());
    }
  }
}
