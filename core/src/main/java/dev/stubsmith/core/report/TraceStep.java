package dev.stubsmith.core.report;

/** One step of the call chain from a member to the instruction that causes a finding. */
public record TraceStep(String member, String action, SourceLocation location) {
  @Override
  public String toString() {
    return location + ": " + member + " " + action;
  }
}
