package dev.stubsmith.core.report;

import java.util.Locale;

/** The threshold of {@code --fail-on}: which findings fail a check. */
public enum FailOn {
  /** Broken promises alone: renaming or removing a member does not fail. */
  PROMISES,
  /** Broken and stale ones. */
  BROKEN,
  /** All. */
  ANY;

  public boolean covers(FindingKind kind) {
    return this == ANY
        || kind == FindingKind.BROKEN
        || (this == BROKEN && kind == FindingKind.STALE);
  }

  /** The name on the command line. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
