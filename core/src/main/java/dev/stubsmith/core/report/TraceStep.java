package dev.stubsmith.core.report;

/** One step on the way from a member to the code that decides a finding. */
public record TraceStep(String member, String action, SourceLocation location) {
  @Override
  public String toString() {
    return location + ": " + member + " " + action;
  }
}
