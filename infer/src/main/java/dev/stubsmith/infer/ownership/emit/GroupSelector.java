package dev.stubsmith.infer.ownership.emit;

import dev.stubsmith.infer.ownership.model.MethodGoal;
import dev.stubsmith.infer.ownership.model.MethodGoal.HoldsInBody;
import dev.stubsmith.infer.ownership.model.OwnershipClaim;
import dev.stubsmith.infer.ownership.model.OwnershipContext;
import dev.stubsmith.infer.ownership.model.OwnershipProof;
import dev.stubsmith.infer.ownership.model.OwnershipProof.Status;
import dev.stubsmith.infer.ownership.prove.ProofTable;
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

/**
 * The selection of the ownership claims to write: each one together with all that it needs, or not
 * at all.
 */
public final class GroupSelector {
  /**
   * @param optional claims that spare the body a warning, but without which this one still stands
   */
  private record Group(List<OwnershipClaim> needs, List<OwnershipClaim> optional) {}

  /** Why a promise is left out: its own flaw, or else the lack of another promise. */
  record Refusal(OwnershipProof why, OwnershipClaim culprit) {}

  private final OwnershipContext model;
  private final ProofTable proofs;
  private final CheckerRequirements requirements;
  private final Map<OwnershipClaim, Group> groups = new LinkedHashMap<>();
  private final Map<OwnershipClaim, List<OwnershipClaim>> dependents = new HashMap<>();
  private final Map<OwnershipClaim, Refusal> refusals = new HashMap<>();

  /** The checked claims that are kept as proposals, though something that they need is refused. */
  private final Set<OwnershipClaim> demoted = new HashSet<>();

  private final Set<OwnershipClaim> chosen;

  public GroupSelector(OwnershipContext model, ProofTable proofs, List<OwnershipClaim> roots) {
    this.model = model;
    this.proofs = proofs;
    this.requirements = new CheckerRequirements(model, proofs);
    explore(roots).forEach(this::refuse);
    if (!model.isNative()) {
      keepOnePostconditionEach(reachable(roots));
    }
    this.chosen = reachable(roots);
  }

  /** The chosen promises that are proved and have a place of their own. */
  List<OwnershipClaim> stated() {
    return chosen.stream().filter(this::isStated).toList();
  }

  boolean isProposed(OwnershipClaim promise) {
    return proofs.isProposed(promise) || demoted.contains(promise);
  }

  /** Whether the promise is a proposal, or rests on one that has no annotation of its own. */
  boolean isUnproved(OwnershipClaim promise) {
    Set<OwnershipClaim> seen = new HashSet<>(Set.of(promise));
    Deque<OwnershipClaim> pending = new ArrayDeque<>(List.of(promise));
    while (!pending.isEmpty()) {
      OwnershipClaim next = pending.remove();
      if (isProposed(next)) {
        return true;
      }
      parts(next).stream()
          .filter(part -> chosen.contains(part) && !isStated(part) && seen.add(part))
          .forEach(pending::add);
    }
    return false;
  }

  boolean isWritten(OwnershipClaim promise) {
    return requirements.isWritten(promise);
  }

  @Nullable Refusal refusal(OwnershipClaim promise) {
    return refusals.get(promise);
  }

  /** What a promise needs among {@link #stated}, seen through those that have no annotation. */
  Set<OwnershipClaim> needs(OwnershipClaim promise) {
    Set<OwnershipClaim> found = new LinkedHashSet<>();
    Set<OwnershipClaim> seen = new HashSet<>(Set.of(promise));
    Deque<OwnershipClaim> pending = new ArrayDeque<>(parts(promise));
    while (!pending.isEmpty()) {
      OwnershipClaim part = pending.remove();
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

  private boolean isStated(OwnershipClaim promise) {
    if (requirements.isImplicit(promise) || isContract(promise)) {
      return false;
    }
    OwnershipProof proof = proofs.find(promise);
    return proof != null && proof.holds();
  }

  private boolean isContract(OwnershipClaim promise) {
    return promise instanceof MethodGoal.AnnotationGoal goal
        && !goal.method().owner().isInput()
        && model.stating(goal) != null;
  }

  /** Finds all that the roots need, a wave at a time. Returns those that fail by themselves. */
  private Map<OwnershipClaim, OwnershipProof> explore(List<OwnershipClaim> roots) {
    Map<OwnershipClaim, OwnershipProof> failed = new LinkedHashMap<>();
    for (List<OwnershipClaim> wave = roots; !wave.isEmpty(); ) {
      wave =
          wave.stream().distinct().filter(p -> !groups.containsKey(p) && !isContract(p)).toList();
      proofs.prepare(wave);
      List<OwnershipClaim> next = new ArrayList<>();
      for (OwnershipClaim promise : wave) {
        Group group = examine(promise, failed);
        groups.put(promise, group);
        group.needs().forEach(need -> dependentsOf(need).add(promise));
        next.addAll(parts(promise));
      }
      wave = next;
    }
    return failed;
  }

  private Group examine(OwnershipClaim promise, Map<OwnershipClaim, OwnershipProof> failed) {
    OwnershipProof proof = proofs.find(promise);
    boolean written = requirements.isWritten(promise);
    if (proof == null || !proof.holds()) {
      if (!written) {
        failed.put(promise, Objects.requireNonNull(proof));
      }
      return new Group(List.of(), List.of());
    }
    OwnershipProof objection =
        written || requirements.isImplicit(promise) ? null : requirements.objection(promise);
    if (objection != null) {
      failed.put(promise, objection);
    }
    List<OwnershipClaim> needs = requirements.companions(promise);
    List<OwnershipClaim> optional = new ArrayList<>();
    // A library's body is not checked, so what it rests on need not be written.
    if (!(promise instanceof MethodGoal goal)
        || OwnershipContext.isChecked(goal.method().owner())) {
      boolean unchecked =
          promise instanceof MethodGoal.NotOwningResult
              || (promise instanceof MethodGoal goal
                  && proof.needs().contains(new HoldsInBody(goal)));
      for (OwnershipClaim need :
          isTrustedWhole(promise) ? Set.<OwnershipClaim>of() : proof.needs()) {
        (unchecked && !(need instanceof HoldsInBody) ? optional : needs).add(need);
      }
    }
    if (written) {
      optional.addAll(needs);
      needs.clear();
    }
    return new Group(needs, optional);
  }

  /** Whether the checker does not look into the body at all for this promise. */
  private static boolean isTrustedWhole(OwnershipClaim promise) {
    return promise instanceof HoldsInBody
        || promise instanceof MethodGoal.CallsOnPathsThrough
        || (promise instanceof MethodGoal.CallsMethod calls && calls.subject().elements());
  }

  /**
   * Whether the checker warns wherever the promise is not kept, so that it is safe without its
   * needs.
   */
  private boolean mayStandAlone(OwnershipClaim promise) {
    return promise instanceof OwnershipClaim.CreatesObligation
        || promise instanceof MethodGoal.ClearsField
        || (promise instanceof OwnershipClaim.OwningField owns && !owns.field().isStatic())
        || (promise instanceof MethodGoal.CallsMethod calls
            && calls.subject().field() != null
            && !calls.subject().elements()
            && OwnershipContext.isChecked(calls.method().owner()));
  }

  private void refuse(OwnershipClaim culprit, OwnershipProof why) {
    Refusal refusal = new Refusal(why, culprit);
    refusals.put(culprit, refusal);
    Deque<OwnershipClaim> pending = new ArrayDeque<>(dependentsOf(culprit));
    while (!pending.isEmpty()) {
      OwnershipClaim promise = pending.remove();
      if (model.proposes() && mayStandAlone(promise)) {
        demoted.add(promise);
      } else if (refusals.putIfAbsent(promise, refusal) == null) {
        pending.addAll(dependentsOf(promise));
      }
    }
  }

  /** From a stub the stock checker takes one postcondition of each kind for a method. */
  private void keepOnePostconditionEach(Set<OwnershipClaim> promises) {
    List<OwnershipClaim> unwritten =
        promises.stream().filter(p -> isStated(p) && !isWritten(p)).toList();
    Set<OwnershipClaim> forFields =
        reachable(promises.stream().filter(OwnershipClaim.OwningField.class::isInstance).toList());
    for (List<CalledMethodsPostcondition> rivals : CalledMethodsPostcondition.byPlace(unwritten)) {
      CalledMethodsPostcondition best =
          rivals.stream()
              .max(
                  Comparator.comparing(
                          (CalledMethodsPostcondition rival) -> isInherited(rival, promises))
                      .thenComparing(rival -> rival.goals().stream().anyMatch(forFields::contains))
                      .thenComparing(rival -> !rival.namesField()))
              .orElseThrow();
      for (CalledMethodsPostcondition rival : rivals) {
        if (!rival.equals(best)) {
          String action =
              "would need a second annotation of this kind, which the stock checker does not take from a stub";
          OwnershipProof why = OwnershipProof.of(Status.UNVERIFIABLE, rival.method(), action);
          rival.goals().forEach(goal -> refuse(goal, why));
        }
      }
    }
  }

  private boolean isInherited(
      CalledMethodsPostcondition postcondition, Set<OwnershipClaim> promises) {
    return model.hierarchy().overridden(postcondition.method()).stream()
        .anyMatch(
            parent ->
                postcondition.goals().stream().anyMatch(g -> promises.contains(g.on(parent))));
  }

  private Set<OwnershipClaim> reachable(List<OwnershipClaim> roots) {
    Set<OwnershipClaim> found = new LinkedHashSet<>();
    Deque<OwnershipClaim> pending = new ArrayDeque<>(roots);
    while (!pending.isEmpty()) {
      OwnershipClaim promise = pending.remove();
      if (!refusals.containsKey(promise) && found.add(promise)) {
        pending.addAll(parts(promise));
      }
    }
    return found;
  }

  private List<OwnershipClaim> parts(OwnershipClaim promise) {
    Group group = groups.get(promise);
    return group == null
        ? List.of()
        : Stream.concat(group.needs().stream(), group.optional().stream()).toList();
  }

  private List<OwnershipClaim> dependentsOf(OwnershipClaim promise) {
    return dependents.computeIfAbsent(promise, key -> new ArrayList<>());
  }
}
