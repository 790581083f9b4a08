package dev.stubsmith.core.verify;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stubsmith.checker.run.Checker;
import dev.stubsmith.checker.run.CheckerResult;
import dev.stubsmith.checker.run.Crash;
import dev.stubsmith.checker.run.Warning;
import java.util.List;
import org.junit.jupiter.api.Test;

class ComparisonTest {
  private static Warning at(String file, int offset, String key) {
    return new Warning(file, 1, offset, key, "");
  }

  private static CheckerResult result(List<Crash> crashes, Warning... warnings) {
    return new CheckerResult(List.of(warnings), List.of(), crashes);
  }

  private static List<Crash> crashIn(String file) {
    return List.of(new Crash(file, 0, "boom", "boom"));
  }

  private final Warning inA = at("A.java", 5, "return");
  private final Warning inB = at("B.java", 5, "return");

  @Test
  void matchesWarningsByPlaceAndKeyAndCountsRepeats() {
    Warning reworded = new Warning("A.java", 1, 5, "return", "other words");
    Warning fresh = at("B.java", 5, "argument");

    Comparison comparison =
        Comparison.of(
            Checker.INDEX, result(List.of(), inA, inA, inB), result(List.of(), reworded, fresh));

    assertThat(comparison.removed()).containsExactly(inA, inB);
    assertThat(comparison.added()).containsExactly(fresh);
    assertThat(comparison.remaining()).containsExactly(reworded);
    assertThat(Warnings.onlyIn(comparison.before(), comparison.after())).containsExactly(inA);
  }

  @Test
  void neverCountsACrashedFileAsImproved() {
    Comparison comparison =
        Comparison.of(Checker.INDEX, result(List.of(), inA, inB), result(crashIn("A.java")));

    assertThat(comparison.removed()).containsExactly(inB);
    assertThat(comparison.after()).containsExactly(inA);
    assertThat(comparison.stubsFailed()).isTrue();
  }

  @Test
  void countsNothingAsImprovedWhenTheWholeRunFails() {
    Comparison comparison =
        Comparison.of(Checker.INDEX, result(List.of(), inA, inB), result(crashIn("")));

    assertThat(comparison.removed()).isEmpty();
    assertThat(new Verification(List.of(comparison), null).toText())
        .contains("2 after", "crashed with stubs: boom");
  }

  @Test
  void doesNotBlameTheStubsForACrashThatNeedsNone() {
    Comparison comparison =
        Comparison.of(Checker.INDEX, result(crashIn("A.java")), result(crashIn("A.java"), inA));

    assertThat(comparison.stubsFailed()).isFalse();
    assertThat(comparison.isWorse()).isFalse();
  }
}
