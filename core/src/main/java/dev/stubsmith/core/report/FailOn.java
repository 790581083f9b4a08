package dev.stubsmith.core.report;

/** The threshold of {@code --fail-on}: which findings fail a check. */
public enum FailOn {
  /** Broken and stale ones. */
  BROKEN,
  /** All. */
  ANY;

  public boolean covers(FindingKind kind) {
    return this == ANY || kind == FindingKind.BROKEN || kind == FindingKind.STALE;
  }
}
