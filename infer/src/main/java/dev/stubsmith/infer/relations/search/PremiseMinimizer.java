package dev.stubsmith.infer.relations.search;

import dev.stubsmith.infer.relations.bound.Bound;
import dev.stubsmith.infer.relations.bound.BoundTarget;
import dev.stubsmith.infer.relations.bound.Premise;
import dev.stubsmith.infer.relations.graph.IntegerCfg;
import dev.stubsmith.infer.relations.graph.IntegerOp;
import dev.stubsmith.infer.relations.proof.InvariantAnalysis;
import dev.stubsmith.infer.relations.proof.VariableDependencies;
import dev.stubsmith.linear.JoinCache;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;

/** Which premises a proof cannot do without, found by leaving each out in turn. */
final class PremiseMinimizer {
  /** After this much effort, a proof is taken to need the premises that are left. */
  private static final int MAX_EFFORT = 6000;

  private final IntegerCfg graph;
  private final VariableDependencies links;
  private final List<IntegerOp.Assertion> goals;
  private final Set<Premise> kept;
  private final JoinCache hulls;
  private int effort;

  private PremiseMinimizer(
      IntegerCfg graph,
      VariableDependencies links,
      List<IntegerOp.Assertion> goals,
      Set<Premise> used,
      JoinCache hulls) {
    this.hulls = hulls;
    this.graph = graph;
    this.links = links;
    this.goals = goals;
    this.kept = new LinkedHashSet<>(used);
  }

  /**
   * The premises behind the goals of a duty that were proved.
   *
   * @param settled the bounds that it would change nothing to find unneeded
   */
  static Set<Premise> of(
      ProofAttempt attempt, ObligationProver examiner, Predicate<Bound> settled) {
    if (!attempt.provedAny()) {
      return Set.of();
    }
    ProofObligation duty = attempt.duty();
    BoundTable ledger = examiner.ledger();
    List<Premise> optional = new ArrayList<>(attempt.used());
    optional.removeIf(
        premise ->
            premise instanceof Bound bound
                ? ledger.isWritten(bound) || settled.test(bound)
                : duty.bound() == null);
    // Dropping a premise takes at least two more proofs.
    boolean affordable = attempt.effort() <= MAX_EFFORT / 2;
    if (!affordable || (optional.isEmpty() && (duty.bound() == null || attempt.used().isEmpty()))) {
      return attempt.used();
    }
    try {
      IntegerCfg graph = IntegerCfg.of(duty.method(), examiner.surroundings(), ledger::inForce);
      if (graph == null) {
        return attempt.used();
      }
      VariableDependencies links = new VariableDependencies(graph);
      List<IntegerOp.Assertion> goals =
          Objects.requireNonNull(examiner.goals(graph, links, Set.of(duty)).get(duty));
      return new PremiseMinimizer(graph, links, goals, attempt.used(), examiner.hulls())
          .minimise(optional, attempt);
    } catch (ArithmeticException tooLarge) {
      return attempt.used();
    }
  }

  private Set<Premise> minimise(List<Premise> optional, ProofAttempt attempt) {
    boolean someAreOpen = !attempt.misses().isEmpty();
    if (someAreOpen || !attempt.alone()) {
      // The premises were collected for other goals too.
      InvariantAnalysis proof =
          InvariantAnalysis.attempt(graph, links, goals, kept::contains, hulls);
      if (proof == null || !(someAreOpen || goals.stream().allMatch(proof::proves))) {
        return kept;
      }
      goals.removeIf(goal -> !proof.proves(goal));
      kept.retainAll(goals.isEmpty() ? Set.of() : proof.used());
      optional.retainAll(kept);
    }
    if (optional.size() <= 2 || !dropIfUnneeded(optional)) {
      optional.sort(Comparator.comparingInt(PremiseMinimizer::reluctance));
      optional.forEach(premise -> dropIfUnneeded(List.of(premise)));
    }
    return kept;
  }

  private boolean dropIfUnneeded(List<Premise> premises) {
    if (effort > MAX_EFFORT) {
      return false;
    }
    InvariantAnalysis proof =
        InvariantAnalysis.attempt(
            graph,
            links,
            goals,
            premise -> kept.contains(premise) && !premises.contains(premise),
            hulls);
    effort += proof == null ? MAX_EFFORT : proof.effort();
    boolean unneeded = proof != null && goals.stream().allMatch(proof::proves);
    if (unneeded) {
      premises.forEach(kept::remove);
    }
    return unneeded;
  }

  /** Where either of two premises would do, the one dropped first is the harder to read. */
  private static int reluctance(Premise premise) {
    if (!(premise instanceof Bound bound)) {
      return 4;
    }
    return bound.slot() instanceof BoundTarget.OnReturn
        ? 0
        : bound.slot() instanceof BoundTarget.FieldValue ? 3 : bound.isRelational() ? 1 : 2;
  }
}
