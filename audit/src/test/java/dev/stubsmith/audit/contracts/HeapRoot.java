package dev.stubsmith.audit.contracts;

/**
 * An access path cut off after one field: an argument or a static field, and what lies below it.
 *
 * @param argument counted from the receiver, or {@link #STATIC}
 * @param field empty for the argument itself; {@link #ELEMENTS} for an array's elements
 */
record HeapRoot(int argument, String field) {
  static final int STATIC = -1;
  static final String ELEMENTS = "[]";

  /** Unnamed state, as a contract or a native method writes it. */
  static final String CONTENTS = "contents";

  HeapRoot below(String next) {
    return field.isEmpty() ? new HeapRoot(argument, next) : this;
  }
}
