package dev.stubsmith.infer.relations.search;

import dev.stubsmith.common.BugException;
import dev.stubsmith.infer.relations.bound.Bound;
import dev.stubsmith.infer.relations.bound.BoundTarget;
import dev.stubsmith.infer.relations.bound.Premise;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * Selects the proved bounds that remove a warning, and the transitive closure of their premises.
 * The other proved bounds would only clutter the stubs.
 */
public final class UsefulBounds {
  private final HoudiniSearch search;
  private final BoundTable table;
  private final Map<Bound, Set<Premise>> selected = new LinkedHashMap<>();
  private final Map<Bound, List<Bound>> uniqueFor = new HashMap<>();
  private final List<Bound> fresh = new ArrayList<>();

  private UsefulBounds(HoudiniSearch search) {
    this.search = search;
    this.table = search.table();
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
    table.all().stream().filter(table::isWritten).forEach(this::select);
    search.wanted.stream().filter(search::isQualifier).forEach(this::select);
    for (Bound bound : search.unique) {
      AssertionSite site = table.triedFor(bound);
      if (site != null && table.holds(bound) && !search.isOpen(site)) {
        if (site.bound() == null) {
          select(bound);
        } else {
          uniqueFor.computeIfAbsent(site.bound(), unused -> new ArrayList<>()).add(bound);
        }
      }
    }
    // Where a written bound fails at one call, its other calls can still be spared a warning.
    List<ProofAttempt> againstWarnings =
        search.attempts.values().stream()
            .filter(
                attempt ->
                    attempt.obligation().bound() == null
                        || (table.isWritten(attempt.obligation().bound())
                            && !table.holds(attempt.obligation().bound())))
            .toList();
    supports(againstWarnings).forEach(premises -> premises.forEach(this::select));
  }

  private void trace() {
    List<Bound> traced = List.copyOf(fresh);
    fresh.clear();
    List<ProofAttempt> attempts = new ArrayList<>();
    for (Bound bound : traced) {
      search
          .generator
          .provers(bound)
          .forEach(
              method ->
                  attempts.add(
                      Objects.requireNonNull(
                          search.attempts.get(new ProofObligation(method, bound)))));
      restOn(bound, uniqueFor.getOrDefault(bound, List.of()));
      restOn(bound, search.relatives(bound));
      if (bound.slot() instanceof BoundTarget.ParameterValue parameter && !table.isWritten(bound)) {
        // An overrider that repeats part of its parent's contract repeats all that it can.
        search.prover.inherited(parameter.method()).forEach(this::select);
      }
      if (bound.needsConverse()) {
        select(bound.converse());
      }
    }
    List<Set<Premise>> supports = supports(attempts);
    for (int i = 0; i < attempts.size(); i++) {
      restOn(Objects.requireNonNull(attempts.get(i).obligation().bound()), supports.get(i));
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
                    attempt.obligation().method(),
                    () ->
                        PremiseMinimizer.of(
                            attempt,
                            search.prover,
                            bound -> isSettled(bound, attempt.obligation()))));
  }

  /** Whether the bound is selected for this obligation in any case. */
  private boolean isSettled(Bound bound, ProofObligation obligation) {
    return obligation.bound() == null
        ? selected.containsKey(bound)
        : uniqueFor.getOrDefault(obligation.bound(), List.of()).contains(bound);
  }

  private void restOn(Bound bound, Collection<? extends Premise> premises) {
    Objects.requireNonNull(selected.get(bound)).addAll(premises);
    premises.forEach(this::select);
  }

  private void select(Premise premise) {
    if (premise instanceof Bound bound
        && table.holds(bound)
        && selected.putIfAbsent(bound, new LinkedHashSet<>()) == null) {
      fresh.add(bound);
    }
  }
}
