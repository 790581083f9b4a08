package dev.stubsmith.infer.relations.search;

import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.relations.bound.Bound;
import dev.stubsmith.infer.relations.bound.Premise;
import dev.stubsmith.infer.relations.bound.Slot;
import dev.stubsmith.infer.relations.graph.Graph;
import dev.stubsmith.infer.relations.graph.Op;
import dev.stubsmith.infer.relations.proof.Links;
import dev.stubsmith.infer.relations.proof.Proof;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Which premises a method's proofs cannot do without, found by leaving each out in turn. */
final class Support {
  /** With more premises than this, a proof is taken to need all that it used. */
  private static final int MAX_PREMISES = 24;

  private final Ledger ledger;
  private final Graph graph;
  private final Links links;
  private final Set<Premise> used;

  private Support(Ledger ledger, Graph graph, Set<Premise> used) {
    this.ledger = ledger;
    this.graph = graph;
    this.links = new Links(graph);
    this.used = used;
  }

  /**
   * The premises that a method needs for its goals of one kind.
   *
   * @param bound the goals' bound; null for the goals that would otherwise draw a warning
   */
  static Set<Premise> of(Search search, MethodInfo method, @Nullable Bound bound) {
    Examination examination = search.examinations.get(method);
    if (examination == null || examination.used().isEmpty()) {
      return Set.of();
    }
    Ledger ledger = search.ledger();
    try {
      Graph graph = Graph.of(method, search.surroundings, ledger::inForce);
      return graph == null
          ? examination.used()
          : new Support(ledger, graph, examination.used()).find(bound);
    } catch (ArithmeticException tooLarge) {
      return examination.used();
    }
  }

  private Set<Premise> find(@Nullable Bound bound) {
    List<Op.Goal> goals = graph.goals();
    goals.removeIf(goal -> bound == null ? !drawsWarning(goal) : !bound.equals(goal.bound()));
    if (goals.isEmpty()) {
      return Set.of();
    }
    Proof proof = Proof.attempt(graph, links, goals, used::contains);
    if (proof == null || (bound != null && !goals.stream().allMatch(proof::proves))) {
      return used;
    }
    goals.removeIf(goal -> !proof.proves(goal));
    Set<Premise> kept = new LinkedHashSet<>(proof.used());
    List<Premise> optional = new ArrayList<>(kept);
    // For a warning only new bounds matter; written ones are there anyway.
    optional.removeIf(
        premise ->
            premise instanceof Bound one ? bound == null && ledger.isWritten(one) : bound == null);
    if (optional.size() > 1 && provesWithout(optional, kept, goals)) {
      optional.forEach(kept::remove);
    } else if (optional.size() <= MAX_PREMISES) {
      optional.sort(Comparator.comparingInt(this::reluctance));
      for (Premise premise : optional) {
        if (provesWithout(List.of(premise), kept, goals)) {
          kept.remove(premise);
        }
      }
    }
    return kept;
  }

  private boolean drawsWarning(Op.Goal goal) {
    return goal.bound() == null ? links.isOpenToAnnotations(goal) : ledger.isWritten(goal.bound());
  }

  private boolean provesWithout(List<Premise> dropped, Set<Premise> kept, List<Op.Goal> goals) {
    Proof proof =
        Proof.attempt(
            graph, links, goals, premise -> kept.contains(premise) && !dropped.contains(premise));
    return proof != null && goals.stream().allMatch(proof::proves);
  }

  /** Where either of two premises would do, the one dropped first is the harder to read. */
  private int reluctance(Premise premise) {
    if (!(premise instanceof Bound bound)) {
      return 4;
    }
    if (ledger.isWritten(bound)) {
      return 5;
    }
    return bound.slot() instanceof Slot.Exit
        ? 0
        : bound.slot() instanceof Slot.Field ? 3 : bound.isRelational() ? 1 : 2;
  }
}
