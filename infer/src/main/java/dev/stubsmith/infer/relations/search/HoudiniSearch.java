package dev.stubsmith.infer.relations.search;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.program.ClassOrigin;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.relations.bound.Bound;
import dev.stubsmith.infer.relations.bound.BoundTarget;
import dev.stubsmith.infer.relations.bound.DeclaredBounds;
import dev.stubsmith.infer.relations.bound.OperandResolver;
import dev.stubsmith.infer.relations.bound.Premise;
import dev.stubsmith.infer.relations.graph.TranslationContext;
import dev.stubsmith.linear.JoinCache;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds bounds that prove each other. A goal that fails wishes for bounds; each wish is assumed at
 * once, and becomes a duty of the callers, returns or assignments that must keep it. A bound whose
 * goal fails with no wish left is withdrawn, and the proofs that used it are made again. When
 * nothing changes, what is left holds by induction over any run of the program.
 *
 * <p>Needs travel both up the call graph and down it, so this goes in rounds, not callees first.
 * Most wishes fail; a goal is therefore tried again only once its wishes have had their own trial.
 */
public final class HoudiniSearch {
  /** Recursion can wish for ever larger offsets. */
  private static final int MAX_BOUNDS_PER_SLOT = 12;

  /** More would save few joins, and cost the collector more than that. */
  private static final int JOINS_REMEMBERED = 4096;

  final AnalysisContext context;
  final ObligationGenerator admission;
  final ObligationProver examiner;

  /** The latest for each duty. */
  final Map<ProofObligation, ProofAttempt> attempts = new LinkedHashMap<>();

  /** Bounds that are worth writing if they hold, whether or not some proof uses them. */
  final Set<Bound> wanted = new LinkedHashSet<>();

  /** Bounds that were the one way to prove a goal. */
  final Set<Bound> obvious = new LinkedHashSet<>();

  private final DeclaredBounds written;
  private final Family family;
  private final BoundTable ledger;

  /** The duties that have used a bound, or wished for it. */
  private final Map<Bound, Set<ProofObligation>> interested = new HashMap<>();

  private final Set<ProofObligation> untried = new LinkedHashSet<>();
  private final Set<ProofObligation> toRetry = new LinkedHashSet<>();
  private final Set<ProofObligation> toRetryLast = new LinkedHashSet<>();

  /**
   * {@code relational}: whether the checker to be satisfied has Stubsmith's relational analysis.
   */
  public HoudiniSearch(
      AnalysisContext context, OperandResolver names, DeclaredBounds written, boolean relational) {
    this.context = context;
    this.written = written;
    TranslationContext surroundings = new TranslationContext(context, names, written, relational);
    family = new Family(context);
    admission = new ObligationGenerator(context, names, written, surroundings, family);
    ledger = new BoundTable(written);
    examiner =
        new ObligationProver(
            surroundings,
            written,
            context.hierarchy(),
            admission,
            ledger,
            new JoinCache(JOINS_REMEMBERED));

    SearchSeeds seeds = new SearchSeeds(context, written, surroundings);
    seeds.written().forEach(bound -> admit(bound, null));
    seeds.arrayLengths().forEach(bound -> admit(bound, null));
    wanted.addAll(seeds.inheritedResults());
    wanted.forEach(bound -> admit(bound, null));
    seeds.methodsWithGoals().forEach(method -> untried.add(new ProofObligation(method, null)));
    settle(true);
    if (relational) {
      offer(new CandidateBounds(context));
    }
  }

  public BoundTable ledger() {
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
    AssertionSite need = ledger.wishedBy(bound);
    return need == null
        ? wanted.contains(bound)
        : misses(need).anyMatch(miss -> bound.equals(miss.wanting()));
  }

  /** Whether a goal is still not proved. */
  boolean isOpen(AssertionSite need) {
    return misses(need).anyMatch(miss -> miss.need().index() == need.index());
  }

  private Stream<ProofAttempt.Miss> misses(AssertionSite need) {
    return Objects.requireNonNull(attempts.get(new ProofObligation(need.method(), need.bound())))
        .misses()
        .stream();
  }

  /** Keeps those of the bounds that hold as things are, without wishing for more. */
  private void offer(CandidateBounds volunteers) {
    int before = ledger.all().size();
    List<Bound> offered = volunteers.all();
    offered.forEach(bound -> admit(bound, null));
    settle(false);
    ledger.forgetFailuresAfter(before);
    wanted.addAll(volunteers.worthwhile(offered.stream().filter(ledger::holds).toList()));
  }

  private void settle(boolean wishing) {
    while (!(untried.isEmpty() && toRetry.isEmpty() && toRetryLast.isEmpty())) {
      Set<ProofObligation> queue =
          !untried.isEmpty() ? untried : !toRetry.isEmpty() ? toRetry : toRetryLast;
      Map<MethodInfo, Set<ProofObligation>> round = new LinkedHashMap<>();
      for (ProofObligation duty : queue) {
        if (isWorthTrying(duty)) {
          round.computeIfAbsent(duty.method(), method -> new LinkedHashSet<>()).add(duty);
        }
      }
      queue.clear();
      List<ProofAttempt> results =
          context.collect(
              List.copyOf(round.keySet()),
              method ->
                  examiner.examine(method, Objects.requireNonNull(round.get(method)), wishing));
      // All are noted first, since what one has used, another's failure may withdraw.
      for (ProofAttempt result : results) {
        attempts.put(result.duty(), result);
        result.used().forEach(premise -> noteInterest(premise, result.duty()));
      }
      results.forEach(this::draw);
    }
  }

  private boolean isWorthTrying(ProofObligation duty) {
    ProofAttempt last = attempts.get(duty);
    if (duty.bound() != null || last == null) {
      return duty.bound() == null || ledger.holds(duty.bound()) || ledger.isWritten(duty.bound());
    }
    return last.used().stream()
            .anyMatch(
                premise ->
                    premise instanceof Bound bound
                        && !ledger.holds(bound)
                        && !ledger.isWritten(bound))
        || last.misses().stream().anyMatch(this::hasHope);
  }

  private boolean hasHope(ProofAttempt.Miss miss) {
    return miss.wishes().stream().anyMatch(ledger::holds);
  }

  private void noteInterest(Premise premise, ProofObligation duty) {
    if (premise instanceof Bound bound && ledger.holds(bound)) {
      interested.computeIfAbsent(bound, unused -> new LinkedHashSet<>()).add(duty);
    }
  }

  private void draw(ProofAttempt result) {
    ProofObligation duty = result.duty();
    if (!result.finished()) {
      context.overBudget(duty.method());
      fail(
          duty.bound(),
          new BoundFailure.Refused(duty.method() + " is too large or too tangled to analyse"));
    }
    for (ProofAttempt.Miss miss : result.misses()) {
      if (duty.bound() != null && !ledger.holds(duty.bound()) && !ledger.isWritten(duty.bound())) {
        return;
      }
      for (Bound wish : miss.wishes()) {
        if (ledger.attempts(wish.slot()) < MAX_BOUNDS_PER_SLOT) {
          admit(wish, miss.need());
        }
        noteInterest(wish, duty);
      }
      Bound wanting = miss.wanting();
      if (wanting != null && miss.obvious()) {
        obvious.add(wanting);
      } else if (wanting != null
          && wanting.slot().owner().isInput()
          && !ledger.isWritten(wanting)
          && admission.refusal(wanting) != null) {
        // Entered only so that explain can tell why it is refused.
        admit(wanting, miss.need());
      }
      if (hasHope(miss)) {
        (duty.bound() == null ? toRetryLast : toRetry).add(duty);
      } else {
        fail(duty.bound(), failure(miss));
      }
    }
  }

  private static BoundFailure failure(ProofAttempt.Miss miss) {
    return new BoundFailure.Unproved(miss.need(), miss.wanting(), miss.certain());
  }

  /** Enters a bound in the ledger, if it is new, and returns whether it is assumed to hold. */
  private boolean admit(Bound bound, @Nullable AssertionSite wishedBy) {
    if (ledger.all().contains(bound)) {
      return ledger.holds(bound);
    }
    ledger.add(bound, wishedBy);
    boolean isWritten = ledger.isWritten(bound) && bound.slot().owner().isInput();
    BoundFailure refusal = isWritten ? admission.unprovable(bound) : admission.refusal(bound);
    if (refusal != null) {
      fail(bound, refusal);
    }
    for (Bound relative : refusal == null ? admission.relatives(bound) : List.<Bound>of()) {
      Bound stated = stated(relative);
      // The callers of an overridden method are held to its contract, proved or not.
      boolean trusted =
          bound.slot() instanceof BoundTarget.ParameterValue
              || stated.slot().owner().origin() != ClassOrigin.PROJECT;
      if (trusted && ledger.isWritten(stated)) {
        continue;
      }
      if (!admit(stated, wishedBy)) {
        fail(bound, new BoundFailure.Relative(stated));
        break;
      }
      ledger.failTogether(stated, bound);
    }
    if (isWritten || ledger.holds(bound)) {
      admission.provers(bound).forEach(prover -> untried.add(new ProofObligation(prover, bound)));
    }
    return ledger.holds(bound);
  }

  /** Withdraws a bound, and with it those whose goals were waiting for it alone. */
  private void fail(@Nullable Bound bound, BoundFailure failure) {
    Deque<Bound> withdrawn =
        new ArrayDeque<>(bound == null ? List.of() : ledger.fail(bound, failure));
    while (!withdrawn.isEmpty()) {
      Bound gone = withdrawn.remove();
      for (ProofObligation duty :
          Objects.requireNonNullElse(interested.remove(gone), Set.<ProofObligation>of())) {
        Bound dependent = duty.bound();
        (dependent == null ? toRetryLast : toRetry).add(duty);
        for (ProofAttempt.Miss miss : Objects.requireNonNull(attempts.get(duty)).misses()) {
          if (dependent != null
              && miss.wishes().contains(gone)
              && miss.wishes().stream().allMatch(wish -> ledger.failure(wish) != null)) {
            withdrawn.addAll(ledger.fail(dependent, failure(miss)));
          }
        }
      }
    }
  }
}
