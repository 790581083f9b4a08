package dev.stubsmith.core.verify;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stubsmith.checker.outline.WarningContext;
import dev.stubsmith.checker.run.CheckerChoice;
import dev.stubsmith.checker.run.CheckerResult;
import dev.stubsmith.checker.run.Warning;
import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.claim.Member;
import dev.stubsmith.stubs.claim.Target;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

/**
 * The checker is a formula here, to reach what real code seldom does. The command's test has a real
 * one.
 */
class PrunerTest {
  private static final Claim NEAR = claim("near");
  private static final Claim FAR = claim("far");
  private static final Claim NEEDED = claim("needed");
  private static final Claim IDLE = claim("idle");
  private static final Warning OLD = new Warning("A.java", 1, 1, "old", "");
  private static final Warning NEW = new Warning("A.java", 2, 2, "new", "");
  private static final Warning NEWER = new Warning("A.java", 3, 3, "new", "");

  private final List<Set<Claim>> runs = new ArrayList<>();

  private static Claim claim(String field) {
    return new Claim(Member.ofField("A", field), Target.FIELD, Annotation.of("q.Q"));
  }

  /** Every warning has {@code NEAR} in its own statement, and {@code FAR} elsewhere in the body. */
  private static WarningContext around(Warning warning) {
    Set<Member> near = Set.of(NEAR.member());
    Set<Member> body = Set.of(NEAR.member(), FAR.member());
    return new WarningContext(Set.of(), Set.of(), near, near, Set.of(), Set.of(), Set.of(), body);
  }

  private PruningTrial prune(List<Claim> nearNeeds, Function<Set<Claim>, List<Warning>> checker) {
    Map<Claim, List<Claim>> needs =
        Map.of(NEAR, nearNeeds, FAR, List.of(), NEEDED, List.of(), IDLE, List.of());
    Function<Set<Claim>, CheckerResult> run =
        claims -> new CheckerResult(checker.apply(claims), List.of(), List.of());
    Function<Set<Claim>, PruningTrial> check =
        claims ->
            new PruningTrial(
                claims,
                List.of(
                    WarningComparison.of(
                        CheckerChoice.NULLNESS, run.apply(Set.of()), run.apply(claims))));
    WarningAttribution suspects = new WarningAttribution(needs.keySet(), PrunerTest::around);
    return new Pruner(needs, suspects, check.apply(Set.of()), check.apply(needs.keySet()))
        .prune(
            claims -> {
              runs.add(claims);
              return check.apply(claims);
            });
  }

  @Test
  void takesOneRunWhenTheFirstGuessHolds() {
    PruningTrial best =
        prune(List.of(NEEDED), claims -> claims.contains(NEAR) ? List.of() : List.of(OLD));

    assertThat(best.claims()).containsOnly(NEAR, NEEDED);
    assertThat(runs).hasSize(1);
  }

  @Test
  void widensAGuessThatDoesNotHelp() {
    PruningTrial best = prune(List.of(), claims -> claims.contains(FAR) ? List.of() : List.of(OLD));

    assertThat(best.claims()).contains(FAR).doesNotContain(IDLE);
  }

  @Test
  void keepsNothingForAWarningWhoseRemedyIsOutOfSight() {
    PruningTrial best =
        prune(List.of(), claims -> claims.contains(IDLE) ? List.of() : List.of(OLD));

    assertThat(best.claims()).isEmpty();
  }

  @Test
  void neverEndsWorseThanTheBareRun() {
    // Only a claim that no guess reaches makes NEAR harmless.
    PruningTrial best =
        prune(
            List.of(),
            claims -> {
              if (!claims.contains(NEAR)) {
                return List.of(OLD);
              }
              return claims.contains(IDLE) ? List.of() : List.of(NEW, NEWER);
            });

    assertThat(best.claims()).isEmpty();
    assertThat(best.isAcceptable()).isTrue();
  }
}
