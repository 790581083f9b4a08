package dev.stubsmith.checker.wpi;

import dev.stubsmith.checker.run.CheckerCrash;
import dev.stubsmith.stubs.claim.Claim;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The fixed-point iteration of whole-program inference (WPI) for one checker, with cycle detection.
 * Each round is given the claims that the one before found, so a round's warnings tell how good the
 * previous round's claims are.
 */
final class WpiIteration {
  private final int limit;
  private final List<Round> done = new ArrayList<>();
  private final Set<Claim> rejected = new HashSet<>();
  private Set<Claim> next = Set.of();
  private @Nullable WpiResult outcome;

  private record Round(Set<Claim> given, int warnings) {}

  WpiIteration(int limit) {
    this.limit = limit;
  }

  /** The number of the coming round, from 1. */
  int number() {
    return done.size() + 1;
  }

  /** What the coming round is given. */
  Set<Claim> claims() {
    return next;
  }

  /** Past the limit, one more run only shows whether the checker accepts the last claims. */
  boolean infers() {
    return number() <= limit;
  }

  /** Empty while there are rounds to come. */
  Optional<WpiResult> outcome() {
    return Optional.ofNullable(outcome);
  }

  /**
   * Takes the result of a round that ran to its end.
   *
   * @param refused those of the given claims that the checker would not accept
   */
  void finished(int warnings, Set<Claim> refused, Set<Claim> found) {
    rejected.addAll(refused);
    if (!infers()) {
      outcome = new WpiResult(accepted(next), WpiResult.End.LIMIT, limit, List.of());
      return;
    }
    done.add(new Round(next, warnings));
    next = accepted(found);
    int earlier = done.stream().map(Round::given).toList().lastIndexOf(next);
    if (earlier >= 0) {
      List<Round> cycle = done.subList(earlier, done.size());
      Round best = Collections.min(cycle, Comparator.comparingInt(Round::warnings));
      WpiResult.End end = cycle.size() == 1 ? WpiResult.End.FIXED_POINT : WpiResult.End.CYCLE;
      outcome = new WpiResult(accepted(best.given()), end, done.size(), List.of());
    }
  }

  /** The claims that a crashed round was given may be the cause, so those before them are kept. */
  void crashed(List<CheckerCrash> crashes) {
    Set<Claim> safe = done.isEmpty() ? Set.of() : done.get(done.size() - 1).given();
    outcome = new WpiResult(accepted(safe), WpiResult.End.CRASH, number(), crashes);
  }

  private Set<Claim> accepted(Set<Claim> claims) {
    Set<Claim> accepted = new TreeSet<>(claims);
    accepted.removeAll(rejected);
    return accepted;
  }
}
