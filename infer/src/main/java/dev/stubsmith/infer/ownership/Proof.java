package dev.stubsmith.infer.ownership;

import dev.stubsmith.infer.fact.Step;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What is known about a promise.
 *
 * @param step what decides it; null until the promise has been examined
 * @param next the goal whose own proof carries the evidence on
 * @param vacuous whether it holds only because nothing happens, as in a method that always throws
 * @param needs the promises that the checker must be told of in order to follow the proof
 * @param holding for {@link Goal.Lends}, what holds the result
 */
record Proof(
    Status status,
    @Nullable Step step,
    @Nullable Goal next,
    boolean vacuous,
    Set<Promise> needs,
    Set<String> contracts,
    Holding holding) {

  /** From best to worst. */
  enum Status {
    HOLDS,
    /** True, for a reason that the checker cannot follow. */
    UNVERIFIABLE,
    UNPROVED,
    BROKEN;

    boolean isWorseThan(Status other) {
      return compareTo(other) > 0;
    }
  }

  static final Proof ASSUMED =
      new Proof(Status.HOLDS, null, null, false, Set.of(), Set.of(), Holding.NONE);

  static Proof of(Status status, Step step) {
    return of(status, step, null);
  }

  static Proof of(Status status, Step step, @Nullable Goal next) {
    return new Proof(status, step, next, false, Set.of(), Set.of(), Holding.NONE);
  }

  /** A proof about a method as a whole. */
  static Proof of(Status status, MethodInfo method, String action) {
    return of(status, method.step(method.firstLine(), action));
  }

  boolean holds() {
    return status == Status.HOLDS;
  }

  boolean isTrue() {
    return !status.isWorseThan(Status.UNVERIFIABLE);
  }

  /** Whether it is true because of something that the code does. */
  boolean isWitnessed() {
    return isTrue() && !vacuous;
  }

  Proof asVacuous() {
    return new Proof(status, step, next, true, needs, contracts, holding);
  }

  Proof restingOn(Collection<? extends Promise> promises, Collection<String> trusted) {
    return new Proof(
        status, step, next, vacuous, union(needs, promises), union(contracts, trusted), holding);
  }

  Proof with(Holding held) {
    return new Proof(status, step, next, vacuous, needs, contracts, held);
  }

  static <T> Set<T> union(Set<T> some, Collection<? extends T> more) {
    if (some.containsAll(more)) {
      return some;
    }
    Set<T> all = new LinkedHashSet<>(some);
    all.addAll(more);
    return Collections.unmodifiableSet(all);
  }
}
