package dev.stubsmith.core.verify;

import dev.stubsmith.checker.run.CheckerChoice;
import dev.stubsmith.checker.run.Warning;
import dev.stubsmith.core.suppress.NeedlessSuppression;
import dev.stubsmith.stubs.claim.Claim;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The result of {@code verify}: how the annotations change each checker's warnings.
 *
 * @param comparisons one for each checker; after pruning, they are about the pruned stubs
 * @param pruning null unless it was asked for, and could be done
 * @param claims the annotations that the comparisons are about
 * @param needless the suppressions that those make needless
 */
public record Verification(
    List<WarningComparison> comparisons,
    @Nullable PruningResult pruning,
    Set<Claim> claims,
    List<NeedlessSuppression> needless) {
  /**
   * What pruning kept.
   *
   * @param exposed the warnings that all annotations together add, and the kept ones do not
   */
  public record PruningResult(Path folder, int kept, int total, List<Exposed> exposed) {}

  /**
   * A warning that may be a real bug.
   *
   * @param causes the dropped annotations that seem to cause it
   */
  public record Exposed(CheckerChoice checker, Warning warning, List<Claim> causes) {}

  /** Whether some checker gives more warnings than before. */
  public boolean isWorse() {
    return comparisons.stream().anyMatch(WarningComparison::isWorse);
  }

  public boolean stubsFailed() {
    return comparisons.stream().anyMatch(WarningComparison::stubsFailed);
  }

  /** Whether a stock checker crashes on the sources as they are. */
  public boolean bareRunCrashed() {
    return comparisons.stream().anyMatch(comparison -> !comparison.crashesBefore().isEmpty());
  }

  /**
   * Why the counts cannot be relied on, if they cannot.
   *
   * @param stubs those that were tried; null if they were inferred
   */
  public Optional<String> failure(@Nullable Path stubs) {
    if (stubsFailed()) {
      return Optional.of(
          stubs == null
              ? "a checker failed on the inferred stubs; this is a bug in Stubsmith, so please report it"
              : "a checker crashed on, or could not match, the stubs in " + stubs);
    }
    return bareRunCrashed()
        ? Optional.of("a stock checker crashed on these sources, so the counts are incomplete")
        : Optional.empty();
  }

  public String toText() {
    return VerificationText.of(this);
  }

  public String toJson() {
    return VerificationJson.of(this);
  }

  List<Exposed> exposedBy(CheckerChoice checker) {
    return pruning == null
        ? List.of()
        : pruning.exposed.stream().filter(each -> each.checker.equals(checker)).toList();
  }

  List<NeedlessSuppression> needlessFor(CheckerChoice checker) {
    return needless.stream().filter(each -> each.checker().equals(checker)).toList();
  }
}
