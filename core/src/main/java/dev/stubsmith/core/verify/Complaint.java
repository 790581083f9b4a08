package dev.stubsmith.core.verify;

import dev.stubsmith.checker.run.Checker;
import dev.stubsmith.checker.run.Warning;
import java.util.ArrayList;
import java.util.List;

/** A warning, with the checker that gives it. */
record Complaint(Checker checker, Warning warning) {
  /** What the first runs complain of and the second do not; both list the same checkers. */
  static List<Complaint> onlyIn(List<Comparison> runs, List<Comparison> others) {
    List<Complaint> complaints = new ArrayList<>();
    for (int i = 0; i < runs.size(); i++) {
      for (Warning warning : Warnings.onlyIn(runs.get(i).after(), others.get(i).after())) {
        complaints.add(new Complaint(runs.get(i).checker(), warning));
      }
    }
    return complaints;
  }
}
