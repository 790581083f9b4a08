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
import dev.stubsmith.linear.index.IndexHierarchy;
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
 * The Houdini algorithm, with candidates generated on demand by abduction.
 *
 * <p>A goal that fails yields candidate bounds. Each is assumed at once, and becomes a proof
 * obligation of the callers, returns or assignments that must establish it. A bound whose
 * obligation fails with no candidate left is dropped, and the proofs that used it are repeated. At
 * the fixed point the remaining bounds are inductive, so they hold in every run.
 *
 * <p>Obligations travel both up and down the call graph, so the search goes in rounds, not
 * bottom-up. Most candidates fail, so a goal is retried only after its candidates have been tried.
 */
public final class HoudiniSearch {
  /** Recursion can abduce ever larger offsets. */
  private static final int MAX_BOUNDS_PER_SLOT = 18;

  /**
   * The same for bounds that no qualifier states, which must leave room for those that one does.
   */
  private static final int MAX_TRUSTED_BOUNDS_PER_SLOT = 10;

  /** More would save few joins, and cost the collector more than that. */
  private static final int JOINS_REMEMBERED = 4096;

  final AnalysisContext context;
  final ObligationGenerator generator;
  final ObligationProver prover;

  /** The latest attempt at each obligation. */
  final Map<ProofObligation, ProofAttempt> attempts = new LinkedHashMap<>();

  /** Bounds that are worth writing if they hold, whether or not some proof uses them. */
  final Set<Bound> wanted = new LinkedHashSet<>();

  /** Bounds that were the one way to prove a goal. */
  final Set<Bound> unique = new LinkedHashSet<>();

  private final DeclaredBounds written;
  private final CallerIndex callers;
  private final BoundTable table;

  /** The obligations that have used a bound, or abduced it. */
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
    TranslationContext translation = new TranslationContext(context, names, written, relational);
    callers = new CallerIndex(context);
    generator = new ObligationGenerator(context, names, written, translation, callers);
    table = new BoundTable(written);
    prover =
        new ObligationProver(
            translation,
            written,
            context.hierarchy(),
            generator,
            table,
            new JoinCache(JOINS_REMEMBERED));

    SearchSeeds seeds = new SearchSeeds(context, written, translation);
    seeds.written().forEach(bound -> admit(bound, null));
    seeds.arrayLengths().forEach(bound -> admit(bound, null));
    if (relational) {
      seeds.tableRanges().forEach(bound -> admit(bound, null));
      seeds.documentedResults().forEach(bound -> admit(bound, null));
    }
    wanted.addAll(seeds.inheritedResults());
    wanted.forEach(bound -> admit(bound, null));
    seeds.methodsWithGoals().forEach(method -> untried.add(new ProofObligation(method, null)));
    settle(true);
    if (relational) {
      offer(new CandidateBounds(context));
    }
  }

  public BoundTable table() {
    return table;
  }

  public CallerIndex callers() {
    return callers;
  }

  /** Whether the checker to be satisfied has Stubsmith's relational analysis. */
  public boolean isRelational() {
    return prover.translation().isRelational();
  }

  /** Whether one of CF's qualifiers could state the bound. */
  public boolean isQualifier(Bound bound) {
    return generator.isQualifier(bound);
  }

  /** Whether one of Stubsmith's own annotations could. */
  public boolean isTrustable(Bound bound) {
    return isRelational() && generator.isTrustable(bound);
  }

  /** The methods in whose code the bound must be proved. */
  public Set<MethodInfo> provers(Bound bound) {
    return generator.provers(bound);
  }

  /** The bounds that overriding demands along with this one. */
  public List<Bound> relatives(Bound bound) {
    return generator.relatives(bound).stream().map(this::stated).toList();
  }

  /** Drops bounds that must not be written, each for its cause, and all that rests on them. */
  public void withdraw(Map<Bound, String> causes) {
    causes.forEach((bound, cause) -> fail(bound, new BoundFailure.Refused(cause)));
    settle(false);
  }

  /** Tries a bound that no goal has asked for. Returns the bound in the table that decides it. */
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

  /** Whether a goal is still unproved that this bound alone would have proved. */
  public boolean isMissed(Bound bound) {
    AssertionSite site = table.triedFor(bound);
    return site == null
        ? wanted.contains(bound)
        : misses(site).anyMatch(miss -> bound.equals(miss.missing()));
  }

  /** Whether a goal is still not proved. */
  boolean isOpen(AssertionSite site) {
    return misses(site).anyMatch(miss -> miss.site().index() == site.index());
  }

  private Stream<ProofAttempt.Miss> misses(AssertionSite site) {
    return Objects.requireNonNull(attempts.get(new ProofObligation(site.method(), site.bound())))
        .misses()
        .stream();
  }

  /** Plain Houdini: keeps the candidates that can be proved without abducing more. */
  private void offer(CandidateBounds candidates) {
    int before = table.all().size();
    List<Bound> offered =
        candidates.all().stream()
            .filter(bound -> table.isWritten(bound) || generator.isQualifier(bound))
            .toList();
    offered.forEach(bound -> admit(bound, null));
    settle(false);
    table.forgetFailuresAfter(before);
    wanted.addAll(candidates.worthwhile(offered.stream().filter(table::holds).toList()));
  }

  private void settle(boolean abduce) {
    while (!(untried.isEmpty() && toRetry.isEmpty() && toRetryLast.isEmpty())) {
      Set<ProofObligation> queue =
          !untried.isEmpty() ? untried : !toRetry.isEmpty() ? toRetry : toRetryLast;
      Map<MethodInfo, Set<ProofObligation>> round = new LinkedHashMap<>();
      for (ProofObligation obligation : queue) {
        if (isWorthTrying(obligation)) {
          round
              .computeIfAbsent(obligation.method(), method -> new LinkedHashSet<>())
              .add(obligation);
        }
      }
      queue.clear();
      List<ProofAttempt> results =
          context.collect(
              List.copyOf(round.keySet()),
              method -> prover.prove(method, Objects.requireNonNull(round.get(method)), abduce));
      // All are noted first, since what one has used, another's failure may withdraw.
      for (ProofAttempt result : results) {
        attempts.put(result.obligation(), result);
        result.used().forEach(premise -> noteInterest(premise, result.obligation()));
      }
      results.forEach(this::handleResult);
    }
  }

  private boolean isWorthTrying(ProofObligation obligation) {
    ProofAttempt last = attempts.get(obligation);
    if (obligation.bound() != null || last == null) {
      return obligation.bound() == null
          || table.holds(obligation.bound())
          || table.isWritten(obligation.bound());
    }
    return last.used().stream()
            .anyMatch(
                premise ->
                    premise instanceof Bound bound
                        && !table.holds(bound)
                        && !table.isWritten(bound))
        || last.misses().stream().anyMatch(this::hasLiveCandidate);
  }

  private boolean hasLiveCandidate(ProofAttempt.Miss miss) {
    return miss.candidates().stream().anyMatch(table::holds);
  }

  private void noteInterest(Premise premise, ProofObligation obligation) {
    if (premise instanceof Bound bound && table.holds(bound)) {
      interested.computeIfAbsent(bound, unused -> new LinkedHashSet<>()).add(obligation);
    }
  }

  private void handleResult(ProofAttempt result) {
    ProofObligation obligation = result.obligation();
    if (!result.finished()) {
      context.overBudget(obligation.method());
      fail(
          obligation.bound(),
          new BoundFailure.Refused(
              obligation.method() + " is too large or too tangled to analyse"));
    }
    for (ProofAttempt.Miss miss : result.misses()) {
      if (obligation.bound() != null
          && !table.holds(obligation.bound())
          && !table.isWritten(obligation.bound())) {
        return;
      }
      for (Bound candidate : miss.candidates()) {
        if (table.attempts(candidate.slot())
            < (generator.isQualifier(candidate)
                ? MAX_BOUNDS_PER_SLOT
                : MAX_TRUSTED_BOUNDS_PER_SLOT)) {
          admit(candidate, miss.site());
        }
        noteInterest(candidate, obligation);
      }
      Bound missing = miss.missing();
      if (missing != null && miss.unique()) {
        unique.add(missing);
      } else if (missing != null
          && missing.slot().owner().isInput()
          && !table.isWritten(missing)
          && generator.refusal(missing) != null) {
        // Entered only so that explain can tell why it is refused.
        admit(missing, miss.site());
      }
      if (hasLiveCandidate(miss)) {
        (obligation.bound() == null ? toRetryLast : toRetry).add(obligation);
      } else {
        fail(obligation.bound(), failure(miss));
      }
    }
  }

  private static BoundFailure failure(ProofAttempt.Miss miss) {
    return new BoundFailure.Unproved(miss.site(), miss.missing(), miss.certain());
  }

  /** Enters a bound in the table, if it is new, and returns whether it is assumed to hold. */
  private boolean admit(Bound bound, @Nullable AssertionSite triedFor) {
    if (table.all().contains(bound)) {
      return table.holds(bound);
    }
    table.add(bound, triedFor);
    boolean isWritten = table.isWritten(bound) && bound.slot().owner().isInput();
    BoundFailure refusal = isWritten ? generator.unprovable(bound) : generator.refusal(bound);
    if (refusal != null) {
      fail(bound, refusal);
    }
    for (Bound relative : refusal == null ? generator.relatives(bound) : List.<Bound>of()) {
      Bound stated = stated(relative);
      // The callers of an overridden method are held to its contract, proved or not.
      boolean trusted =
          bound.slot() instanceof BoundTarget.ParameterValue
              || stated.slot().owner().origin() != ClassOrigin.PROJECT;
      if (trusted && table.isWritten(stated)) {
        continue;
      }
      if (!admit(stated, triedFor)) {
        fail(bound, new BoundFailure.Relative(stated));
        break;
      }
      table.failTogether(stated, bound);
    }
    if (!isWritten
        && table.holds(bound)
        && bound.hierarchy() == IndexHierarchy.SAME_LENGTH
        && generator.isQualifier(bound)) {
      // @SameLen says both, and the stock dialect has no other way to say one.
      boolean both = admit(bound.converse(), triedFor);
      if (!isRelational() && both) {
        table.failTogether(bound.converse(), bound);
      } else if (!isRelational()) {
        fail(bound, new BoundFailure.Relative(bound.converse()));
      }
    }
    if (isWritten || table.holds(bound)) {
      generator.provers(bound).forEach(method -> untried.add(new ProofObligation(method, bound)));
    }
    return table.holds(bound);
  }

  /** Withdraws a bound, and with it those whose goals were waiting for it alone. */
  private void fail(@Nullable Bound bound, BoundFailure failure) {
    Deque<Bound> withdrawn =
        new ArrayDeque<>(bound == null ? List.of() : table.fail(bound, failure));
    while (!withdrawn.isEmpty()) {
      Bound gone = withdrawn.remove();
      for (ProofObligation obligation :
          Objects.requireNonNullElse(interested.remove(gone), Set.<ProofObligation>of())) {
        Bound dependent = obligation.bound();
        (dependent == null ? toRetryLast : toRetry).add(obligation);
        for (ProofAttempt.Miss miss : Objects.requireNonNull(attempts.get(obligation)).misses()) {
          if (dependent != null
              && miss.candidates().contains(gone)
              && miss.candidates().stream()
                  .allMatch(candidate -> table.failure(candidate) != null)) {
            withdrawn.addAll(table.fail(dependent, failure(miss)));
          }
        }
      }
    }
  }
}
