package dev.stubsmith.audit.contracts;

/** An effect that no argument leads to, with the static field or the method that it concerns. */
record GlobalEffect(Kind kind, String name) {
  enum Kind {
    /** A write to a static field, or below it. */
    WRITE,
    /** A call that can run any code. */
    REFLECTION,
    /** A call of a native method that is not known to be deterministic. */
    NATIVE
  }
}
