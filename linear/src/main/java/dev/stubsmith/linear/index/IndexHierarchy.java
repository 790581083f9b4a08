package dev.stubsmith.linear.index;

/** A type system within the Index Checker. A place can have one annotation of each. */
public enum IndexHierarchy {
  LOWER_BOUND,
  UPPER_BOUND,
  LESS_THAN,
  /** Constant ranges of values and of lengths. */
  VALUE,
  SAME_LENGTH
}
