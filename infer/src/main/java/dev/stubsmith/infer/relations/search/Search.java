package dev.stubsmith.infer.relations.search;

import dev.stubsmith.infer.analysis.Context;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.relations.bound.Bound;
import dev.stubsmith.infer.relations.bound.Names;
import dev.stubsmith.infer.relations.bound.Premise;
import dev.stubsmith.infer.relations.bound.Slot;
import dev.stubsmith.infer.relations.bound.WrittenBounds;
import dev.stubsmith.infer.relations.graph.Surroundings;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds bounds that prove each other. A goal that fails wishes for bounds; each wish is assumed at
 * once, and becomes a goal for the callers, returns or assignments that must keep it. A bound whose
 * goal fails with nothing left to wish for is withdrawn, and the proofs that used it are made
 * again. When nothing changes, what is left holds by induction over any run of the program.
 *
 * <p>Needs travel up the call graph and down it, so this goes in rounds and not callees first.
 */
public final class Search {
  /** Recursion can wish for ever larger offsets. */
  private static final int MAX_ATTEMPTS = 16;

  final Context context;
  final Surroundings surroundings;
  final Admission admission;
  final Map<MethodInfo, Examination> examinations = new LinkedHashMap<>();

  /** Bounds that are worth writing if they hold, whether or not some proof uses them. */
  final Set<Bound> wanted = new LinkedHashSet<>();

  /** Bounds that were the one way to prove a goal. */
  final Set<Bound> obvious = new LinkedHashSet<>();

  private final WrittenBounds written;
  private final Family family;
  private final Ledger ledger;
  private final Examiner examiner;
  private final Map<MethodInfo, List<Bound>> duties = new HashMap<>();
  private final Map<Premise, Set<MethodInfo>> users = new HashMap<>();
  private final Set<MethodInfo> pending = new LinkedHashSet<>();

  /**
   * {@code relational}: whether the checker to be satisfied has Stubsmith's relational analysis.
   */
  public Search(Context context, Names names, WrittenBounds written, boolean relational) {
    this.context = context;
    this.written = written;
    surroundings = new Surroundings(context, names, written, relational);
    family = new Family(context);
    admission = new Admission(context, names, written, surroundings, family);
    ledger = new Ledger(written);
    examiner = new Examiner(surroundings, written, family, admission, ledger);

    Seeds seeds = new Seeds(context, written, surroundings);
    seeds.written().forEach(bound -> admit(bound, null));
    wanted.addAll(seeds.inheritedResults());
    wanted.forEach(bound -> admit(bound, null));
    seeds.arrayLengths().forEach(bound -> admit(bound, null));
    pending.addAll(seeds.methodsWithGoals());
    settle(true);
    if (relational) {
      offer(seeds.volunteers());
    }
  }

  public Ledger ledger() {
    return ledger;
  }

  public Family family() {
    return family;
  }

  /** Tries a bound that no goal has asked for. Returns the ledger's entry that decides it. */
  public Bound consider(Bound bound) {
    Bound stated = stated(bound);
    admit(stated, null);
    settle(true);
    return stated;
  }

  /** The written bound that covers this one, or else the bound itself. */
  Bound stated(Bound bound) {
    return written.implying(bound).orElse(bound);
  }

  /** Whether a goal is still open for want of this bound, which would have been enough. */
  public boolean isMissed(Bound bound) {
    Need need = ledger.wishedBy(bound);
    Examination examination = need == null ? null : examinations.get(need.method());
    if (need == null || examination == null) {
      return wanted.contains(bound);
    }
    // A goal goes when its own bound fails, and then is no longer among the misses.
    return examination.misses().stream().anyMatch(miss -> bound.equals(miss.wanting()))
        || (need.bound() != null
            && ledger.failure(need.bound()) instanceof Failure.Unproved failure
            && bound.equals(failure.wanting()));
  }

  /** Whether a goal is still not proved. */
  boolean isOpen(Need need) {
    Examination examination = examinations.get(need.method());
    return examination == null
        || !examination.finished()
        || examination.misses().stream().anyMatch(miss -> miss.need().isSameAs(need));
  }

  /** Keeps those of the bounds that hold as things are, without wishing for more. */
  private void offer(List<Bound> volunteers) {
    int before = ledger.all().size();
    volunteers.forEach(bound -> admit(bound, null));
    settle(false);
    ledger.forgetFailuresAfter(before);
    wanted.addAll(Seeds.worthwhile(volunteers.stream().filter(ledger::holds).toList(), context));
  }

  private void settle(boolean wishing) {
    while (!pending.isEmpty()) {
      List<MethodInfo> round = List.copyOf(pending);
      pending.clear();
      List<Examination> results =
          context.collect(round, method -> List.of(examiner.examine(method, wishing)));
      for (Examination result : results) {
        examinations.put(result.method(), result);
        result
            .used()
            .forEach(
                premise ->
                    users
                        .computeIfAbsent(premise, unused -> new LinkedHashSet<>())
                        .add(result.method()));
      }
      results.forEach(this::draw);
    }
  }

  private void draw(Examination result) {
    MethodInfo method = result.method();
    if (!result.finished()) {
      context.overBudget(method);
      for (Bound duty : List.copyOf(duties.getOrDefault(method, List.of()))) {
        fail(duty, new Failure.Refused(method + " is too large or too tangled to analyse"));
      }
    }
    for (Examination.Miss miss : result.misses()) {
      Bound demanding = miss.need().bound();
      if (demanding != null && !ledger.holds(demanding) && !ledger.isWritten(demanding)) {
        continue;
      }
      boolean again = false;
      for (Bound wish : miss.wishes()) {
        // Even a wish that fails at once leaves other guesses to be made.
        again |=
            ledger.attempts(wish.slot()) < MAX_ATTEMPTS
                && !crowds(wish)
                && (admit(wish, miss.need()) || ledger.all().contains(wish));
      }
      if (miss.obvious()) {
        obvious.addAll(miss.wishes());
      }
      if (again) {
        pending.add(method);
        continue;
      }
      Bound wanting = miss.wanting();
      if (wanting != null && admission.refusal(wanting) != null && !ledger.isWritten(wanting)) {
        admit(wanting, miss.need());
      }
      if (demanding != null) {
        fail(demanding, new Failure.Unproved(miss.need(), wanting, miss.certain()));
      }
    }
  }

  /** A method gets one postcondition of each kind, about one value. */
  private boolean crowds(Bound bound) {
    return bound.slot() instanceof Slot.Exit exit
        && ledger.inForce(exit.method()).stream()
            .anyMatch(
                other ->
                    other.slot() instanceof Slot.Exit taken && !taken.value().equals(exit.value()));
  }

  /** Enters a bound in the ledger, if it is new, and returns whether it is assumed to hold. */
  private boolean admit(Bound bound, @Nullable Need wishedBy) {
    if (ledger.all().contains(bound)) {
      return ledger.holds(bound);
    }
    ledger.add(bound, wishedBy);
    boolean isWritten = ledger.isWritten(bound) && bound.slot().owner().isInput();
    String refusal = isWritten ? admission.unprovable(bound) : admission.refusal(bound);
    if (refusal != null) {
      fail(bound, new Failure.Refused(refusal));
    }
    for (Bound relative : refusal == null ? admission.relatives(bound) : List.<Bound>of()) {
      Optional<Bound> contract = written.implying(relative);
      Bound stated = contract.orElse(relative);
      // The callers of an overridden method are bound by its contract, proved or not.
      if (contract.isPresent() && bound.slot() instanceof Slot.Parameter && !isWritten) {
        continue;
      }
      if (contract.isPresent() && !stated.slot().owner().isInput()) {
        continue;
      }
      if (!admit(stated, wishedBy)) {
        fail(bound, new Failure.Relative(stated));
        break;
      }
      ledger.failTogether(stated, bound);
    }
    if (isWritten || ledger.holds(bound)) {
      for (MethodInfo prover : admission.provers(bound)) {
        duties.computeIfAbsent(prover, unused -> new ArrayList<>()).add(bound);
        pending.add(prover);
      }
    }
    return ledger.holds(bound);
  }

  private void fail(Bound bound, Failure failure) {
    for (Bound withdrawn : ledger.fail(bound, failure)) {
      pending.addAll(users.getOrDefault(withdrawn, Set.of()));
      users.remove(withdrawn);
    }
  }
}
