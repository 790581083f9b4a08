package dev.stubsmith.infer.fact;

/** Whether the code keeps a promise that someone wrote down. */
public record Verdict(VerdictKind outcome, Reason reason) {
  /** How the proof went. */
  public enum VerdictKind {
    /** Proved; it may be looser than what would be inferred. */
    HOLDS,
    /** The reason shows the code that contradicts it. */
    BROKEN,
    /** Neither proved nor contradicted. */
    UNPROVED
  }
}
