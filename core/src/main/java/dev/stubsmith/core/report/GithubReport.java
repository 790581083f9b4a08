package dev.stubsmith.core.report;

import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;

/** A report as GitHub Actions workflow commands, which annotate the lines of a pull request. */
final class GithubReport {
  private GithubReport() {}

  static String render(DriftReport report) {
    StringBuilder out = new StringBuilder();
    for (Finding finding : report.findings()) {
      if (finding.waiver().isEmpty()) {
        out.append(command(finding, report.failOn())).append('\n');
      }
    }
    out.append(report.summary()).append('\n');
    report.advice().forEach(line -> out.append(TextReport.printable(line)).append('\n'));
    return out.toString();
  }

  private static String command(Finding finding, FailOn failOn) {
    StringJoiner properties = new StringJoiner(",");
    SourceLocation anchor = finding.anchor();
    if (anchor.onDisk()) {
      properties.add("file=" + escapeProperty(anchor.file()));
      if (anchor.line() > 0) {
        properties.add("line=" + anchor.line());
      }
    }
    properties.add("title=" + escapeProperty(finding.id()));

    List<String> message = new ArrayList<>(List.of(finding.headline()));
    if (!anchor.onDisk() || !anchor.equals(finding.location())) {
      message.add("See " + finding.location());
    }
    message.addAll(finding.details());
    String level =
        finding.fails(failOn)
            ? "error"
            : finding.kind() == FindingKind.UNPROVED ? "warning" : "notice";
    return "::" + level + " " + properties + "::" + escapeData(String.join("\n", message));
  }

  private static String escapeData(String text) {
    return text.replace("%", "%25").replace("\r", "%0D").replace("\n", "%0A");
  }

  private static String escapeProperty(String text) {
    return escapeData(text).replace(":", "%3A").replace(",", "%2C");
  }
}
