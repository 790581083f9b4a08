package dev.stubsmith.core.verify;

import dev.stubsmith.checker.run.CheckerChoice;
import dev.stubsmith.checker.run.Warning;
import java.util.ArrayList;
import java.util.List;

/** A warning, with the checker that gives it. */
public record CheckerWarning(CheckerChoice checker, Warning warning) {
  /** The warnings of the first runs that the second lack; both list the same checkers. */
  static List<CheckerWarning> onlyIn(List<WarningComparison> runs, List<WarningComparison> others) {
    List<CheckerWarning> extra = new ArrayList<>();
    for (int i = 0; i < runs.size(); i++) {
      for (Warning warning : WarningDiff.onlyIn(runs.get(i).after(), others.get(i).after())) {
        extra.add(new CheckerWarning(runs.get(i).checker(), warning));
      }
    }
    return extra;
  }
}
