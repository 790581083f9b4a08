package dev.stubsmith.core.baseline;

/** The provenance of an annotation in a stub or a source file. */
public enum Author {
  /** Stubsmith, which had proved it. If the proof fails now, the code has changed. */
  PROOF,
  /** Stubsmith, which had evidence of what the author meant but no proof. A checker verifies it. */
  PROPOSAL,
  /** Stubsmith, which copied it from a library or from whole-program inference. */
  COPY,
  PERSON
}
