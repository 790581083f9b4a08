package dev.stubsmith.core.baseline;

/** Who put an annotation where it is. */
public enum Author {
  /** Stubsmith, which had proved it. If the proof fails now, the code has changed. */
  PROOF,
  /** Stubsmith, which copied it from a library or from whole-program inference. */
  COPY,
  PERSON
}
