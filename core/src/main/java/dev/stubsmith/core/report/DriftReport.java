package dev.stubsmith.core.report;

import java.util.List;
import java.util.StringJoiner;

/**
 * The result of a drift check.
 *
 * @param findings in {@link Finding#ORDER}, waived ones included
 * @param held how many promises the code keeps
 * @param unjudged how many annotations belong to no analysis, and are a checker's to verify
 * @param advice the closing lines, which end with the command that accepts the change
 */
public record DriftReport(
    List<Finding> findings, int held, int unjudged, FailOn failOn, List<String> advice) {
  public boolean failed() {
    return findings.stream().anyMatch(finding -> finding.fails(failOn));
  }

  long count(FindingKind kind) {
    return findings.stream().filter(f -> f.kind() == kind && f.waiver().isEmpty()).count();
  }

  long waived() {
    return findings.stream().filter(finding -> finding.waiver().isPresent()).count();
  }

  /** One line with the verdict and the counts. */
  public String summary() {
    StringJoiner counts = new StringJoiner(", ", failed() ? "Drift found: " : "No drift: ", ".");
    counts.add(held + (held == 1 ? " promise holds" : " promises hold"));
    for (FindingKind kind : FindingKind.values()) {
      if (count(kind) > 0) {
        counts.add(count(kind) + " " + kind.label());
      }
    }
    if (waived() > 0) {
      counts.add(waived() + " waived");
    }
    if (unjudged > 0) {
      counts.add(unjudged + " of other kinds left to the checkers");
    }
    return counts.toString();
  }
}
