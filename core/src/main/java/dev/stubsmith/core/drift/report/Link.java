package dev.stubsmith.core.drift.report;

/** One step on the way from a member to the code that decides a finding. */
public record Link(String member, String action, Location location) {
  @Override
  public String toString() {
    return location + ": " + member + " " + action;
  }
}
