package dev.stubsmith.infer.fact;

import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.claim.Member;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The result of one analysis: its facts, the reasons for those it withheld, and a checker of
 * written claims.
 */
public interface Findings {
  /**
   * In the chosen dialect: every fact about the inputs, and the facts about the library members
   * that they call.
   */
  List<Fact> facts();

  /** What keeps this analysis's annotations off a member of the inputs. */
  List<Obstacle> obstacles(Member member);

  /**
   * Checks a claim, in either dialect, against the code, never against the claim itself. Empty if
   * the annotation is not this analysis's business.
   */
  Optional<Verdict> judge(Claim claim);

  /** Whether {@code promise} says all that {@code fact} does; both are on the same member. */
  default boolean implies(Claim promise, Claim fact) {
    return promise.equals(fact);
  }

  /** Other analyses' claims that this one's checker could misuse, each with the cause. */
  default Map<Claim, String> vetoes() {
    return Map.of();
  }

  /** What the user should hear, such as overriders that break a trusted contract. */
  default List<String> warnings() {
    return List.of();
  }
}
