package dev.stubsmith.core.drift.report;

/** Which findings fail a check. */
public enum FailOn {
  /** Broken and stale ones. */
  BROKEN,
  /** All. */
  ANY;

  public boolean covers(Kind kind) {
    return this == ANY || kind == Kind.BROKEN || kind == Kind.STALE;
  }
}
