package dev.stubsmith.infer.ownership;

import dev.stubsmith.infer.ownership.Proof.Status;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Chooses the promises to write down: each one with all that it needs, or not at all. */
final class Selection {
  /**
   * @param wishes promises that spare the body a warning, but without which this one still stands
   */
  private record Group(List<Promise> needs, List<Promise> wishes) {}

  /** Why a promise is left out: its own flaw, or else the lack of another promise. */
  record Refusal(Proof why, Promise culprit) {}

  private final Model model;
  private final Proofs proofs;
  private final Requirements requirements;
  private final Map<Promise, Group> groups = new LinkedHashMap<>();
  private final Map<Promise, List<Promise>> dependents = new HashMap<>();
  private final Map<Promise, Refusal> refusals = new HashMap<>();
  private final Set<Promise> chosen;

  Selection(Model model, Proofs proofs, List<Promise> roots) {
    this.model = model;
    this.proofs = proofs;
    this.requirements = new Requirements(model, proofs);
    explore(roots).forEach(this::refuse);
    keepOnePostconditionEach(reachable(roots));
    this.chosen = reachable(roots);
  }

  /** The chosen promises that are proved and have a place of their own. */
  List<Promise> stated() {
    return chosen.stream().filter(this::isStated).toList();
  }

  boolean isWritten(Promise promise) {
    return requirements.isWritten(promise);
  }

  @Nullable Refusal refusal(Promise promise) {
    return refusals.get(promise);
  }

  /** What a promise needs among {@link #stated}, seen through those that have no annotation. */
  Set<Promise> needs(Promise promise) {
    Set<Promise> found = new LinkedHashSet<>();
    Set<Promise> seen = new HashSet<>(Set.of(promise));
    Deque<Promise> pending = new ArrayDeque<>(parts(promise));
    while (!pending.isEmpty()) {
      Promise part = pending.remove();
      if (seen.add(part) && chosen.contains(part)) {
        if (isStated(part)) {
          found.add(part);
        } else {
          pending.addAll(parts(part));
        }
      }
    }
    return found;
  }

  private boolean isStated(Promise promise) {
    if (requirements.isImplicit(promise) || isContract(promise)) {
      return false;
    }
    Proof proof = proofs.find(promise);
    return proof != null && proof.holds();
  }

  private boolean isContract(Promise promise) {
    return promise instanceof Goal.Stated goal
        && !goal.method().owner().isInput()
        && model.stating(goal) != null;
  }

  /** Finds all that the roots need, a wave at a time. Returns those that fail by themselves. */
  private Map<Promise, Proof> explore(List<Promise> roots) {
    Map<Promise, Proof> failed = new LinkedHashMap<>();
    for (List<Promise> wave = roots; !wave.isEmpty(); ) {
      wave =
          wave.stream().distinct().filter(p -> !groups.containsKey(p) && !isContract(p)).toList();
      proofs.prepare(wave);
      List<Promise> next = new ArrayList<>();
      for (Promise promise : wave) {
        Group group = examine(promise, failed);
        groups.put(promise, group);
        group.needs().forEach(need -> dependentsOf(need).add(promise));
        next.addAll(parts(promise));
      }
      wave = next;
    }
    return failed;
  }

  private Group examine(Promise promise, Map<Promise, Proof> failed) {
    Proof proof = proofs.find(promise);
    boolean written = requirements.isWritten(promise);
    if (proof == null || !proof.holds()) {
      if (!written) {
        failed.put(promise, Objects.requireNonNull(proof));
      }
      return new Group(List.of(), List.of());
    }
    Proof objection =
        written || requirements.isImplicit(promise) ? null : requirements.objection(promise);
    if (objection != null) {
      failed.put(promise, objection);
    }
    List<Promise> needs = requirements.companions(promise);
    List<Promise> wishes = new ArrayList<>();
    // A library's body is not checked, so what it rests on need not be written.
    if (!(promise instanceof Goal goal) || Model.isChecked(goal.method().owner())) {
      (promise instanceof Goal.Lends ? wishes : needs).addAll(proof.needs());
    }
    if (written) {
      wishes.addAll(needs);
      needs.clear();
    }
    return new Group(needs, wishes);
  }

  private void refuse(Promise culprit, Proof why) {
    Refusal refusal = new Refusal(why, culprit);
    refusals.put(culprit, refusal);
    Deque<Promise> pending = new ArrayDeque<>(dependentsOf(culprit));
    while (!pending.isEmpty()) {
      Promise promise = pending.remove();
      if (refusals.putIfAbsent(promise, refusal) == null) {
        pending.addAll(dependentsOf(promise));
      }
    }
  }

  /** From a stub the checker takes one postcondition of each kind for a method. */
  private void keepOnePostconditionEach(Set<Promise> promises) {
    List<Promise> unwritten = promises.stream().filter(p -> isStated(p) && !isWritten(p)).toList();
    Set<Promise> forFields =
        reachable(promises.stream().filter(Promise.Owns.class::isInstance).toList());
    for (List<Postcondition> rivals : Postcondition.byPlace(unwritten)) {
      Postcondition best =
          rivals.stream()
              .max(
                  Comparator.comparing((Postcondition rival) -> isInherited(rival, promises))
                      .thenComparing(rival -> rival.goals().stream().anyMatch(forFields::contains))
                      .thenComparing(rival -> !rival.namesField()))
              .orElseThrow();
      for (Postcondition rival : rivals) {
        if (!rival.equals(best)) {
          String action = "would need a second annotation of this kind, which a stub cannot hold";
          Proof why = Proof.of(Status.UNVERIFIABLE, rival.method(), action);
          rival.goals().forEach(goal -> refuse(goal, why));
        }
      }
    }
  }

  private boolean isInherited(Postcondition postcondition, Set<Promise> promises) {
    return model.hierarchy().overridden(postcondition.method()).stream()
        .anyMatch(
            parent ->
                postcondition.goals().stream().anyMatch(g -> promises.contains(g.on(parent))));
  }

  private Set<Promise> reachable(List<Promise> roots) {
    Set<Promise> found = new LinkedHashSet<>();
    Deque<Promise> pending = new ArrayDeque<>(roots);
    while (!pending.isEmpty()) {
      Promise promise = pending.remove();
      if (!refusals.containsKey(promise) && found.add(promise)) {
        pending.addAll(parts(promise));
      }
    }
    return found;
  }

  private List<Promise> parts(Promise promise) {
    Group group = groups.get(promise);
    return group == null
        ? List.of()
        : Stream.concat(group.needs().stream(), group.wishes().stream()).toList();
  }

  private List<Promise> dependentsOf(Promise promise) {
    return dependents.computeIfAbsent(promise, key -> new ArrayList<>());
  }
}
