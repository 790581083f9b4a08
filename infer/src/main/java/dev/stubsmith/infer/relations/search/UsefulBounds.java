package dev.stubsmith.infer.relations.search;

import dev.stubsmith.common.BugException;
import dev.stubsmith.infer.relations.bound.Bound;
import dev.stubsmith.infer.relations.bound.BoundTarget;
import dev.stubsmith.infer.relations.bound.Premise;
import dev.stubsmith.linear.index.Operand;
import dev.stubsmith.linear.index.Relation;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** Picks the proved bounds that remove a warning, and those that they rest on. */
public final class UsefulBounds {
  private final HoudiniSearch search;
  private final BoundTable ledger;
  private final Map<Bound, Set<Premise>> selected = new LinkedHashMap<>();
  private final Map<Bound, List<Bound>> obviousFor = new HashMap<>();
  private final List<Bound> fresh = new ArrayList<>();

  private UsefulBounds(HoudiniSearch search) {
    this.search = search;
    this.ledger = search.ledger();
  }

  /**
   * Each bound worth stating, the written ones that hold included, with the premises of its proof.
   */
  public static Map<Bound, Set<Premise>> of(HoudiniSearch search) {
    UsefulBounds selection = new UsefulBounds(search);
    selection.start();
    while (!selection.fresh.isEmpty()) {
      selection.trace();
    }
    return selection.selected;
  }

  private void start() {
    ledger.all().stream().filter(ledger::isWritten).forEach(this::select);
    search.wanted.forEach(this::select);
    for (Bound bound : search.obvious) {
      AssertionSite need = ledger.wishedBy(bound);
      if (need != null && ledger.holds(bound) && !search.isOpen(need)) {
        if (need.bound() == null) {
          select(bound);
        } else {
          obviousFor.computeIfAbsent(need.bound(), unused -> new ArrayList<>()).add(bound);
        }
      }
    }
    // Where a written bound fails at one call, its other calls can still be spared a warning.
    List<ProofAttempt> againstWarnings =
        search.attempts.values().stream()
            .filter(
                attempt ->
                    attempt.duty().bound() == null
                        || (ledger.isWritten(attempt.duty().bound())
                            && !ledger.holds(attempt.duty().bound())))
            .toList();
    supports(againstWarnings).forEach(premises -> premises.forEach(this::select));
  }

  private void trace() {
    List<Bound> traced = List.copyOf(fresh);
    fresh.clear();
    List<ProofAttempt> attempts = new ArrayList<>();
    for (Bound bound : traced) {
      search
          .admission
          .provers(bound)
          .forEach(
              prover ->
                  attempts.add(
                      Objects.requireNonNull(
                          search.attempts.get(new ProofObligation(prover, bound)))));
      restOn(bound, obviousFor.getOrDefault(bound, List.of()));
      restOn(bound, search.admission.relatives(bound).stream().map(search::stated).toList());
      if (bound.slot() instanceof BoundTarget.ParameterValue parameter
          && !ledger.isWritten(bound)) {
        // An overrider that repeats part of its parent's contract repeats all that it can.
        search.examiner.inherited(parameter.method()).forEach(this::select);
      }
      if (bound.relation().coefficientOf(Operand.SUBJECT_LENGTH) < 0
          && bound.slot() instanceof BoundTarget.FieldValue) {
        // No annotation of ours bounds a length from above alone.
        select(new Bound(bound.slot(), Relation.of(0).minus(bound.relation())));
      }
    }
    List<Set<Premise>> supports = supports(attempts);
    for (int i = 0; i < attempts.size(); i++) {
      restOn(Objects.requireNonNull(attempts.get(i).duty().bound()), supports.get(i));
    }
  }

  private List<Set<Premise>> supports(List<ProofAttempt> attempts) {
    return search
        .context
        .workers()
        .map(
            attempts,
            attempt ->
                BugException.guard(
                    attempt.duty().method(),
                    () ->
                        PremiseMinimizer.of(
                            attempt, search.examiner, bound -> isSettled(bound, attempt.duty()))));
  }

  /** Whether the bound is selected for this duty's sake in any case. */
  private boolean isSettled(Bound bound, ProofObligation duty) {
    return duty.bound() == null
        ? selected.containsKey(bound)
        : obviousFor.getOrDefault(duty.bound(), List.of()).contains(bound);
  }

  private void restOn(Bound bound, Collection<? extends Premise> premises) {
    Objects.requireNonNull(selected.get(bound)).addAll(premises);
    premises.forEach(this::select);
  }

  private void select(Premise premise) {
    if (premise instanceof Bound bound
        && ledger.holds(bound)
        && selected.putIfAbsent(bound, new LinkedHashSet<>()) == null) {
      fresh.add(bound);
    }
  }
}
