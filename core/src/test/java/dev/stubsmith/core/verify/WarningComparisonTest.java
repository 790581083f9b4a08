package dev.stubsmith.core.verify;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stubsmith.checker.run.CheckerChoice;
import dev.stubsmith.checker.run.CheckerCrash;
import dev.stubsmith.checker.run.CheckerResult;
import dev.stubsmith.checker.run.Warning;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class WarningComparisonTest {
  private static Warning at(String file, int offset, String key) {
    return new Warning(file, 1, offset, key, "");
  }

  private static CheckerResult result(List<CheckerCrash> crashes, Warning... warnings) {
    return new CheckerResult(List.of(warnings), List.of(), crashes);
  }

  private static List<CheckerCrash> crashIn(String file) {
    return List.of(new CheckerCrash(file, 0, "boom", "boom"));
  }

  private final Warning inA = at("A.java", 5, "return");
  private final Warning inB = at("B.java", 5, "return");

  @Test
  void matchesWarningsByPlaceAndKeyAndCountsRepeats() {
    Warning reworded = new Warning("A.java", 1, 5, "return", "other words");
    Warning fresh = at("B.java", 5, "argument");

    WarningComparison comparison =
        WarningComparison.of(
            CheckerChoice.INDEX,
            result(List.of(), inA, inA, inB),
            result(List.of(), reworded, fresh));

    assertThat(comparison.removed()).containsExactly(inA, inB);
    assertThat(comparison.added()).containsExactly(fresh);
    assertThat(comparison.remaining()).containsExactly(reworded);
    assertThat(WarningDiff.onlyIn(comparison.before(), comparison.after())).containsExactly(inA);
  }

  @Test
  void neverCountsACrashedFileAsImproved() {
    WarningComparison comparison =
        WarningComparison.of(
            CheckerChoice.INDEX, result(List.of(), inA, inB), result(crashIn("A.java")));

    assertThat(comparison.removed()).containsExactly(inB);
    assertThat(comparison.after()).containsExactly(inA);
    assertThat(comparison.stubsFailed()).isTrue();
  }

  @Test
  void countsNothingAsImprovedWhenTheWholeRunFails() {
    WarningComparison comparison =
        WarningComparison.of(CheckerChoice.INDEX, result(List.of(), inA, inB), result(crashIn("")));

    assertThat(comparison.removed()).isEmpty();
    assertThat(new Verification(List.of(comparison), null, Set.of(), List.of()).toText())
        .contains("2 after", "crashed with stubs: boom");
  }

  @Test
  void doesNotBlameTheStubsForACrashThatNeedsNone() {
    WarningComparison comparison =
        WarningComparison.of(
            CheckerChoice.INDEX, result(crashIn("A.java")), result(crashIn("A.java"), inA));

    assertThat(comparison.stubsFailed()).isFalse();
    assertThat(comparison.isWorse()).isFalse();
  }
}
