package dev.stubsmith.core.verify;

import dev.stubsmith.stubs.claim.Claim;
import java.util.Comparator;
import java.util.List;
import java.util.Set;

/** One experiment of the {@link Pruner}: a set of claims, and each checker's warnings with it. */
record PruningTrial(Set<Claim> claims, List<WarningComparison> comparisons) {
  /** Fewest warnings first, then fewest claims. */
  static final Comparator<PruningTrial> BEST_FIRST =
      Comparator.comparingInt(PruningTrial::warnings)
          .thenComparingInt(trial -> trial.claims.size());

  boolean isAcceptable() {
    return comparisons.stream().noneMatch(each -> each.isWorse() || each.stubsFailed());
  }

  /** The warnings of this trial that the other lacks. */
  List<CheckerWarning> beyond(PruningTrial other) {
    return CheckerWarning.onlyIn(comparisons, other.comparisons);
  }

  private int warnings() {
    return comparisons.stream().mapToInt(comparison -> comparison.after().size()).sum();
  }
}
