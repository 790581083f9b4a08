package dev.stubsmith.core.verify;

import dev.stubsmith.checker.run.CheckerChoice;
import dev.stubsmith.checker.run.CheckerCrash;
import dev.stubsmith.checker.run.CheckerResult;
import dev.stubsmith.checker.run.Warning;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * A checker's warnings without stubs and with them. A file on which either run crashed counts as
 * unchanged, so that a crash never passes for an improvement.
 *
 * @param before the bare run's warnings
 * @param after the warnings with the stubs
 */
public record WarningComparison(
    CheckerChoice checker,
    List<Warning> before,
    List<Warning> after,
    List<String> stubProblems,
    List<CheckerCrash> crashesBefore,
    List<CheckerCrash> crashesAfter) {

  static WarningComparison of(CheckerChoice checker, CheckerResult bare, CheckerResult withStubs) {
    Predicate<Warning> inDoubt =
        warning ->
            Stream.concat(bare.crashes().stream(), withStubs.crashes().stream())
                .anyMatch(crash -> crash.affects(warning.file()));
    List<Warning> after =
        Stream.concat(
                bare.warnings().stream().filter(inDoubt),
                withStubs.warnings().stream().filter(inDoubt.negate()))
            .sorted()
            .toList();
    // The checker's own stubs may have problems too.
    List<String> stubProblems = new ArrayList<>(withStubs.stubProblems());
    stubProblems.removeAll(bare.stubProblems());
    return new WarningComparison(
        checker, bare.warnings(), after, stubProblems, bare.crashes(), withStubs.crashes());
  }

  public List<Warning> removed() {
    return WarningDiff.minus(before, after);
  }

  public List<Warning> added() {
    return WarningDiff.minus(after, before);
  }

  public List<Warning> remaining() {
    return WarningDiff.minus(after, added());
  }

  public boolean isWorse() {
    return after.size() > before.size();
  }

  /** Whether the stubs did not load, or the checker crashed on a file only once it had them. */
  public boolean stubsFailed() {
    return !stubProblems.isEmpty()
        || crashesAfter.stream()
            .anyMatch(crash -> crashesBefore.stream().noneMatch(old -> old.affects(crash.file())));
  }
}
