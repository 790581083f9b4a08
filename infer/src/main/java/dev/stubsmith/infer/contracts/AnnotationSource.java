package dev.stubsmith.infer.contracts;

/** Where an annotation is written. */
public enum AnnotationSource {
  CLASS_FILE,
  /** The annotated JDK, or one of the stubs on obligations in the Resource Leak Checker. */
  ANNOTATED_JDK,
  /** Stubsmith's own contracts, which no checker sees. */
  BUILT_IN,
  TRUST_FILE
}
