package dev.stubsmith.checker.wpi;

import dev.stubsmith.checker.run.CheckerCrash;
import dev.stubsmith.stubs.claim.Claim;
import java.util.List;
import java.util.Set;

/**
 * The claims that whole-program inference (WPI) found for one checker, and why it stopped.
 *
 * @param round the one in which it ended
 */
public record WpiResult(Set<Claim> claims, End end, int round, List<CheckerCrash> crashes) {
  /** Why there are no more rounds. */
  public enum End {
    /** The last round found just what it was given. */
    FIXED_POINT,
    /** Rounds began to repeat; the claims are those of the cycle that drew fewest warnings. */
    CYCLE,
    /** The claims are those of the last round allowed. */
    LIMIT,
    /** The claims are the last ones that the checker got through. */
    CRASH
  }
}
