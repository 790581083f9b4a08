package dev.stubsmith.linear;

import dev.stubsmith.linear.IncomingStates.IncomingState;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * A worklist solver for forward abstract interpretation over polyhedra, with delayed widening and
 * one narrowing step.
 *
 * <p>Program points are numbered from 0, the entry. Any numbering is sound; source order is fast
 * and precise. An edge to a point that is no later is a back edge, and widens. An inner loop
 * restarts on each iteration of the outer one, so it does not widen away what only the outer one
 * changes.
 */
public final class WideningFixpoint {
  /** Runs the code at one point, and calls {@link #flow} for each edge that leaves it. */
  public interface TransferFunction {
    /** May mutate the state. A point's last visit is the one that counts. */
    void visit(int point, Polyhedron state);
  }

  /** The iterations of a loop that join before widening starts. */
  private static final int WIDENING_DELAY = 3;

  private final @Nullable Junction[] junctions;
  private final JoinCache cache;
  private final Polyhedron unreached = Polyhedron.empty();
  private final BitSet pending = new BitSet();
  private int current = -1;
  private int visits;
  private int joins;

  public WideningFixpoint(int points, JoinCache cache) {
    this.cache = cache;
    junctions = new Junction[points];
  }

  /** Returns false, with nothing to rely on, if it takes more joins than the budget allows. */
  public boolean solve(Polyhedron entry, int budget, TransferFunction step) {
    flow(0, entry);
    do {
      for (current = pending.nextSetBit(0); current >= 0; current = pending.nextSetBit(0)) {
        pending.clear(current);
        Polyhedron state = junction(current).settle();
        if (joins > budget) {
          return false;
        }
        if (state != null) {
          visits++;
          step.visit(current, state.copy());
        }
      }
    } while (reviveBackEdges());
    return true;
  }

  /** Passes a state, which must not change afterwards, from the point being visited to another. */
  public void flow(int target, Polyhedron state) {
    junction(target).receive(state, target <= current);
    pending.set(target);
  }

  /** How many joins it has taken so far. */
  public int joins() {
    return joins;
  }

  private Junction junction(int point) {
    Junction junction = junctions[point];
    if (junction == null) {
      junction = new Junction();
      junctions[point] = junction;
    }
    return junction;
  }

  /**
   * Restores the back edges that a restart set aside and that were not taken again, as they close
   * no loop.
   */
  private boolean reviveBackEdges() {
    for (int point = 0; point < junctions.length; point++) {
      Junction junction = junctions[point];
      if (junction != null && !junction.setAside.isEmpty()) {
        junction.setAside.moveTo(junction.back);
        pending.set(point);
      }
    }
    return !pending.isEmpty();
  }

  /** The state on each edge into a point. */
  private final class Junction {
    final IncomingStates forward = new IncomingStates();
    final IncomingStates back = new IncomingStates();
    final IncomingStates setAside = new IncomingStates();
    Polyhedron entry = unreached;
    Polyhedron state = unreached;
    boolean entered;
    boolean visited;
    boolean narrowed;
    int iterations;

    void receive(Polyhedron arriving, boolean isBack) {
      IncomingStates edges = isBack ? back : forward;
      IncomingState earlier = edges.from(current);
      boolean twin = earlier != null && earlier.visit() == visits;
      edges.put(
          new IncomingState(
              current,
              visits,
              earlier != null && twin ? join(earlier.state(), arriving) : arriving));
      setAside.remove(current);
      entered |= !isBack;
    }

    /** The state to go on with, or null if the last one still includes all that arrives. */
    @Nullable Polyhedron settle() {
      if (entered || !visited) {
        visited = true;
        entry = joinAll(forward);
        if (entered) {
          back.moveTo(setAside);
        }
        entered = false;
        narrowed = false;
        iterations = 0;
        state = join(entry, joinAll(back));
        return state;
      }
      Polyhedron returning = joinAll(back);
      joins++;
      if (state.includes(returning)) {
        return iterations > 1 && !narrowed ? narrow(returning) : null;
      }
      iterations++;
      state =
          iterations <= WIDENING_DELAY
              ? cache.of(state, returning, iterations == 1)
              : state.widen(returning);
      return state;
    }

    /** Narrowing: recovers, once, the bounds that hold on entry and on every back edge. */
    private @Nullable Polyhedron narrow(Polyhedron returning) {
      narrowed = true;
      Polyhedron smaller = state.copy();
      boolean gained = false;
      for (LinearExpression constraint : returning.constraints()) {
        if (entry.entails(constraint) && !smaller.entails(constraint)) {
          smaller.assume(constraint);
          gained = true;
        }
      }
      if (!gained) {
        return null;
      }
      state = smaller;
      return state;
    }

    private Polyhedron joinAll(IncomingStates edges) {
      Polyhedron all = unreached;
      for (int i = 0; i < edges.size(); i++) {
        all = join(all, edges.get(i).state());
      }
      return all;
    }

    private Polyhedron join(Polyhedron one, Polyhedron other) {
      if (one.isEmpty() || other.isEmpty()) {
        return one.isEmpty() ? other : one;
      }
      joins++;
      return cache.of(one, other, true);
    }
  }
}
