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

  /** This verdict, unless the other is further from holding. */
  public Verdict worse(Verdict other) {
    return outcome == VerdictKind.BROKEN
            || other.outcome == VerdictKind.HOLDS
            || other.outcome == outcome
        ? this
        : other;
  }
}
