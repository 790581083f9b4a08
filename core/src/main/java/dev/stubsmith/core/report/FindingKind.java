package dev.stubsmith.core.report;

import java.util.Locale;

/** The category of a {@link Finding}, most severe first. */
public enum FindingKind {
  BROKEN("The code no longer keeps the promise."),
  STALE("The member that a stub names is gone, or the evidence for a proposal is."),
  UNPROVED("A person's annotation can be neither confirmed nor refuted."),
  IMPROVABLE("A new or stronger promise can be made.");

  private final String meaning;

  FindingKind(String meaning) {
    this.meaning = meaning;
  }

  String meaning() {
    return meaning;
  }

  /** The name in reports and waivers. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
