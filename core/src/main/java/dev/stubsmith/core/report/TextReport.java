package dev.stubsmith.core.report;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** A {@link DriftReport} as plain text, in the {@code file:line:} style that editors can follow. */
final class TextReport {
  /** A pruned set of stubs is improvable in thousands of places, which must not bury a break. */
  private static final int MAX_HINTS = 10;

  private TextReport() {}

  static String render(DriftReport report) {
    List<String> lines = new ArrayList<>();
    int hints = 0;
    for (Finding finding : report.findings()) {
      boolean isHint = finding.kind() == FindingKind.IMPROVABLE && !finding.fails(report.failOn());
      if (finding.waiver().isPresent() || (isHint && ++hints > MAX_HINTS)) {
        continue;
      }
      lines.add(finding.location() + ": " + finding.kind().label() + ": " + finding.headline());
      finding.details().forEach(detail -> lines.add("    " + detail));
      if (!isHint) {
        lines.add("    id: " + finding.id());
      }
    }
    if (hints > MAX_HINTS) {
      lines.add((hints - MAX_HINTS) + " more are improvable; the other formats list them all.");
    }
    if (!lines.isEmpty()) {
      lines.add("");
    }
    lines.add(report.summary());
    lines.addAll(report.advice());
    return lines.stream().map(line -> printable(line) + "\n").collect(Collectors.joining());
  }

  /** A name in a class file or on disk may hold anything, even a line break or an escape code. */
  static String printable(String text) {
    StringBuilder shown = new StringBuilder();
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      shown.append(Character.isISOControl(c) ? String.format("\\u%04x", (int) c) : c);
    }
    return shown.toString();
  }
}
