package dev.stubsmith.core.drift.report;

/** The ways to show a {@link Report}. */
public enum Format {
  TEXT,
  JSON,
  SARIF,
  GITHUB;

  /** The whole report, ending in a line break. */
  public String render(Report report) {
    return switch (this) {
      case TEXT -> TextReport.render(report);
      case JSON -> JsonReport.render(report);
      case SARIF -> SarifReport.render(report);
      case GITHUB -> GithubReport.render(report);
    };
  }
}
