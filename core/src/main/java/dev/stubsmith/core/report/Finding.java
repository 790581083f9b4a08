package dev.stubsmith.core.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * One entry of a {@link DriftReport}: a mismatch between a committed annotation and the code.
 *
 * @param location where the promise is written; for a new one, the member's code
 * @param chains each leads from the member, through calls, to the deciding instruction
 * @param notes further advice, such as what holds instead, or that the JDK is the cause
 * @param waiver a person's reason for letting it stand
 */
public record Finding(
    FindingKind kind,
    FindingSubject subject,
    SourceLocation location,
    String why,
    List<List<TraceStep>> chains,
    List<String> notes,
    Optional<String> waiver) {
  /** The gravest first, then by place. */
  public static final Comparator<Finding> ORDER =
      Comparator.comparing(Finding::kind)
          .thenComparing(finding -> finding.location().file())
          .thenComparingInt(finding -> finding.location().line())
          .thenComparing(Finding::id)
          .thenComparing(Finding::headline);

  /** Names the finding in a waiver. It does not change with lines, values or parameter names. */
  public String id() {
    return kind.label() + " " + subject.id();
  }

  public Finding waived(String reason) {
    return new Finding(kind, subject, location, why, chains, notes, Optional.of(reason));
  }

  public boolean fails(FailOn failOn) {
    return waiver.isEmpty() && failOn.covers(kind);
  }

  String headline() {
    return subject + ": " + why;
  }

  /** The lines below the headline. */
  List<String> details() {
    List<String> lines = new ArrayList<>();
    if (kind != FindingKind.IMPROVABLE) {
      for (List<TraceStep> chain : chains) {
        for (int i = 0; i < chain.size(); i++) {
          lines.add((i == 0 ? "" : "  ") + chain.get(i));
        }
      }
    }
    lines.addAll(notes);
    return lines;
  }

  /**
   * The primary location: for a broken annotation, the last step of the trace that is in the
   * project's own files.
   */
  SourceLocation anchor() {
    SourceLocation anchor = location;
    if (kind == FindingKind.BROKEN && !chains.isEmpty()) {
      for (TraceStep step : chains.get(0)) {
        anchor = step.location().onDisk() ? step.location() : anchor;
      }
    }
    return anchor;
  }
}
