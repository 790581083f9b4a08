package dev.stubsmith.core.verify;

import dev.stubsmith.stubs.claim.Claim;
import java.util.Comparator;
import java.util.List;
import java.util.Set;

/** A set of claims, and what each checker made of it. */
record PruningTrial(Set<Claim> claims, List<WarningComparison> comparisons) {
  /** Fewest warnings first, then fewest claims. */
  static final Comparator<PruningTrial> MERIT =
      Comparator.comparingInt(PruningTrial::warnings)
          .thenComparingInt(trial -> trial.claims.size());

  boolean isAcceptable() {
    return comparisons.stream().noneMatch(each -> each.isWorse() || each.stubsFailed());
  }

  /** What the checkers complain of here, and not in the other trial. */
  List<CheckerWarning> beyond(PruningTrial other) {
    return CheckerWarning.onlyIn(comparisons, other.comparisons);
  }

  private int warnings() {
    return comparisons.stream().mapToInt(comparison -> comparison.after().size()).sum();
  }
}
