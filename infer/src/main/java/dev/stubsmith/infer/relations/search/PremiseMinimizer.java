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

/**
 * Deletion-based minimisation of a proof's premises, as for an unsat core: drops each in turn, and
 * keeps it only if the proof then fails. So no annotation is written that no proof needs.
 */
final class PremiseMinimizer {
  /** After this much effort, a proof is taken to need the premises that are left. */
  private static final int MAX_EFFORT = 6000;

  private final IntegerCfg graph;
  private final VariableDependencies deps;
  private final List<IntegerOp.Assertion> goals;
  private final Set<Premise> kept;
  private final JoinCache cache;
  private int effort;

  private PremiseMinimizer(
      IntegerCfg graph,
      VariableDependencies deps,
      List<IntegerOp.Assertion> goals,
      Set<Premise> used,
      JoinCache cache) {
    this.cache = cache;
    this.graph = graph;
    this.deps = deps;
    this.goals = goals;
    this.kept = new LinkedHashSet<>(used);
  }

  /**
   * The premises behind the goals of an obligation that were proved.
   *
   * @param settled the bounds that are kept in any case, so that dropping them is not tried
   */
  static Set<Premise> of(ProofAttempt attempt, ObligationProver prover, Predicate<Bound> settled) {
    if (!attempt.provedAny()) {
      return Set.of();
    }
    ProofObligation obligation = attempt.obligation();
    BoundTable table = prover.table();
    List<Premise> optional = new ArrayList<>(attempt.used());
    optional.removeIf(
        premise ->
            premise instanceof Bound bound
                ? table.isWritten(bound) || settled.test(bound)
                : obligation.bound() == null);
    // Dropping a premise takes at least two more proofs.
    boolean affordable = attempt.effort() <= MAX_EFFORT / 2;
    if (!affordable
        || (optional.isEmpty() && (obligation.bound() == null || attempt.used().isEmpty()))) {
      return attempt.used();
    }
    try {
      IntegerCfg graph = IntegerCfg.of(obligation.method(), prover.translation(), table::inForce);
      if (graph == null) {
        return attempt.used();
      }
      VariableDependencies deps = new VariableDependencies(graph);
      List<IntegerOp.Assertion> goals =
          Objects.requireNonNull(prover.goals(graph, deps, Set.of(obligation)).get(obligation));
      return new PremiseMinimizer(graph, deps, goals, attempt.used(), prover.cache())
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
          InvariantAnalysis.attempt(graph, deps, goals, kept::contains, cache);
      if (proof == null || !(someAreOpen || goals.stream().allMatch(proof::proves))) {
        return kept;
      }
      goals.removeIf(goal -> !proof.proves(goal));
      kept.retainAll(goals.isEmpty() ? Set.of() : proof.used());
      optional.retainAll(kept);
    }
    if (optional.size() <= 2 || !dropIfUnneeded(optional)) {
      optional.sort(Comparator.comparingInt(PremiseMinimizer::dropOrder));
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
            deps,
            goals,
            premise -> kept.contains(premise) && !premises.contains(premise),
            cache);
    effort += proof == null ? MAX_EFFORT : proof.effort();
    boolean unneeded = proof != null && goals.stream().allMatch(proof::proves);
    if (unneeded) {
      premises.forEach(kept::remove);
    }
    return unneeded;
  }

  /** Where either of two premises would do, the one dropped first is the harder to read. */
  private static int dropOrder(Premise premise) {
    if (!(premise instanceof Bound bound)) {
      return 4;
    }
    if (!bound.isSpellable()) {
      return -1;
    }
    return bound.slot() instanceof BoundTarget.OnReturn
        ? 0
        : bound.slot() instanceof BoundTarget.FieldValue ? 3 : bound.isRelational() ? 1 : 2;
  }
}
