package dev.stubsmith.infer.fact;

import dev.stubsmith.stubs.semantics.KnownAnnotation;

/** Which checkers the annotations are for. */
public enum Dialect {
  /** Stubsmith's checkers, which know {@code @WritesFields} and {@code @ThrowsException}. */
  NATIVE,
  /** The unmodified Checker Framework. */
  STOCK;

  /** The annotation that this dialect writes for a native one. */
  public KnownAnnotation spell(KnownAnnotation annotation) {
    return this == STOCK ? annotation.stockSpelling() : annotation;
  }
}
