package dev.stubsmith.core.report;

/** The output formats of a {@link DriftReport}. */
public enum ReportFormat {
  TEXT,
  JSON,
  SARIF,
  GITHUB;

  /** The whole report, ending in a line break. */
  public String render(DriftReport report) {
    return switch (this) {
      case TEXT -> TextReport.render(report);
      case JSON -> JsonReport.render(report);
      case SARIF -> SarifReport.render(report);
      case GITHUB -> GithubReport.render(report);
    };
  }
}
