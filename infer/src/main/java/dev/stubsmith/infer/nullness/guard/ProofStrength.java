package dev.stubsmith.infer.nullness.guard;

/** How sure it is that a value is not null, from least to most. */
public enum ProofStrength {
  NONE,
  /** A checker accepts it, going by declared types and contracts. */
  CHECKED,
  /** A checker accepts it, and it follows from the code alone. */
  PROVED;

  public ProofStrength min(ProofStrength other) {
    return compareTo(other) <= 0 ? this : other;
  }
}
