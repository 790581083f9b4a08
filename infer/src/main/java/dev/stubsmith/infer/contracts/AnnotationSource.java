package dev.stubsmith.infer.contracts;

/**
 * Where an annotation is written, in falling order of precedence. The built-in contracts come
 * first, since they correct the annotated JDK.
 */
public enum AnnotationSource {
  /** Stubsmith's own contracts. */
  BUILT_IN,
  TRUST_FILE,
  /** The annotated JDK, or one of the stubs on obligations in the Resource Leak Checker. */
  ANNOTATED_JDK,
  CLASS_FILE;

  /** Whether a checker sees such annotations without Stubsmith's stubs. */
  public boolean isSeenByCheckers() {
    return this == ANNOTATED_JDK || this == CLASS_FILE;
  }
}
