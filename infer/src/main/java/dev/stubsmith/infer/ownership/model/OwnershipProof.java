package dev.stubsmith.infer.ownership.model;

import dev.stubsmith.infer.fact.EvidenceStep;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The outcome of trying to prove an ownership claim: its status, its evidence and its premises.
 *
 * @param step what decides it; null until the promise has been examined
 * @param next the goal whose own proof carries the evidence on
 * @param vacuous whether it holds only because nothing happens, as in a method that always throws
 * @param needs the promises that the checker must be told of in order to follow the proof
 * @param holding for {@link MethodGoal.NotOwningResult}, what holds the result
 */
public record OwnershipProof(
    Status status,
    @Nullable EvidenceStep step,
    @Nullable MethodGoal next,
    boolean vacuous,
    Set<OwnershipClaim> needs,
    Set<String> contracts,
    ResultHolders holding) {

  /** From best to worst. */
  public enum Status {
    HOLDS,
    /** True, for a reason that the checker cannot follow. */
    UNVERIFIABLE,
    UNPROVED,
    BROKEN;

    public boolean isWorseThan(Status other) {
      return compareTo(other) > 0;
    }
  }

  public static final OwnershipProof ASSUMED =
      new OwnershipProof(Status.HOLDS, null, null, false, Set.of(), Set.of(), ResultHolders.NONE);

  public static OwnershipProof of(Status status, EvidenceStep step) {
    return of(status, step, null);
  }

  public static OwnershipProof of(Status status, EvidenceStep step, @Nullable MethodGoal next) {
    return new OwnershipProof(status, step, next, false, Set.of(), Set.of(), ResultHolders.NONE);
  }

  /** A proof about a method as a whole. */
  public static OwnershipProof of(Status status, MethodInfo method, String action) {
    return of(status, method.step(method.firstLine(), action));
  }

  public boolean holds() {
    return status == Status.HOLDS;
  }

  public boolean isTrue() {
    return !status.isWorseThan(Status.UNVERIFIABLE);
  }

  /** Whether it is true because of something that the code does. */
  public boolean isWitnessed() {
    return isTrue() && !vacuous;
  }

  /** The goals by which the proof takes a flag to mean that something has been closed. */
  public List<MethodGoal.CallsOnPathsThrough> flagsReliedOn() {
    return needs.stream()
        .filter(MethodGoal.CallsOnPathsThrough.class::isInstance)
        .map(MethodGoal.CallsOnPathsThrough.class::cast)
        .toList();
  }

  public OwnershipProof asVacuous() {
    return new OwnershipProof(status, step, next, true, needs, contracts, holding);
  }

  public OwnershipProof restingOn(
      Collection<? extends OwnershipClaim> promises, Collection<String> trusted) {
    return new OwnershipProof(
        status, step, next, vacuous, union(needs, promises), union(contracts, trusted), holding);
  }

  public OwnershipProof with(ResultHolders held) {
    return new OwnershipProof(status, step, next, vacuous, needs, contracts, held);
  }

  public static <T> Set<T> union(Set<T> some, Collection<? extends T> more) {
    if (some.containsAll(more)) {
      return some;
    }
    Set<T> all = new LinkedHashSet<>(some);
    all.addAll(more);
    return Collections.unmodifiableSet(all);
  }
}
