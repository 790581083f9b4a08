package dev.stubsmith.checker.wpi;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stubsmith.checker.run.CheckerCrash;
import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.claim.Member;
import dev.stubsmith.stubs.claim.Target;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class WpiIterationTest {
  private static final Claim A = claim("a");
  private static final Claim B = claim("b");

  private static Claim claim(String field) {
    return new Claim(Member.ofField("C", field), Target.FIELD, Annotation.of("q.Q"));
  }

  private final WpiIteration rounds = new WpiIteration(3);

  @Test
  void endsWhenARoundFindsWhatItWasGiven() {
    rounds.finished(9, Set.of(), Set.of(A));
    assertThat(rounds.outcome()).isEmpty();
    rounds.finished(5, Set.of(), Set.of(A));

    assertThat(rounds.outcome())
        .contains(new WpiResult(Set.of(A), WpiResult.End.FIXED_POINT, 2, List.of()));
  }

  @Test
  void keepsTheBestClaimsOfACycle() {
    rounds.finished(1, Set.of(), Set.of(A));
    rounds.finished(7, Set.of(), Set.of(B));
    rounds.finished(5, Set.of(), Set.of(A));

    assertThat(rounds.outcome())
        .contains(new WpiResult(Set.of(B), WpiResult.End.CYCLE, 3, List.of()));
  }

  @Test
  void vetsTheLastClaimsAtTheLimit() {
    WpiIteration one = new WpiIteration(1);
    one.finished(9, Set.of(), Set.of(A, B));
    assertThat(one.infers()).isFalse();
    one.finished(9, Set.of(B), Set.of());

    assertThat(one.outcome()).contains(new WpiResult(Set.of(A), WpiResult.End.LIMIT, 1, List.of()));
  }

  @Test
  void neverOffersARefusedClaimAgain() {
    rounds.finished(9, Set.of(), Set.of(A, B));
    rounds.finished(9, Set.of(B), Set.of(A, B));
    rounds.finished(8, Set.of(), Set.of(A, B));

    assertThat(rounds.outcome())
        .contains(new WpiResult(Set.of(A), WpiResult.End.FIXED_POINT, 3, List.of()));
  }

  @Test
  void dropsTheClaimsOnWhichTheCheckerCrashed() {
    List<CheckerCrash> crashes = List.of(new CheckerCrash("C.java", 1, "boom", ""));
    rounds.finished(9, Set.of(), Set.of(A));
    rounds.finished(9, Set.of(), Set.of(A, B));
    rounds.crashed(crashes);

    assertThat(rounds.outcome())
        .contains(new WpiResult(Set.of(A), WpiResult.End.CRASH, 3, crashes));
  }
}
