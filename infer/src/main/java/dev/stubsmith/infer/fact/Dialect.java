package dev.stubsmith.infer.fact;

/** Which checkers the annotations are for. */
public enum Dialect {
  /** Stubsmith's checkers, which know {@code @WritesFields} and {@code @ThrowsException}. */
  NATIVE,
  /** The unmodified Checker Framework. */
  STOCK
}
