package dev.stubsmith.linear.index;

/** One of the Index Checker's qualifier hierarchies. A type has one qualifier from each. */
public enum IndexHierarchy {
  LOWER_BOUND,
  UPPER_BOUND,
  LESS_THAN,
  /** Constant ranges of values and of lengths. */
  VALUE,
  SAME_LENGTH
}
