package dev.stubsmith.audit.differential;

/** A checker's warning about a program, with its message key. */
public record LineWarning(int line, String key) {
  /** Stands for the checker's crash on the program. */
  static final LineWarning CRASH = new LineWarning(0, "crash");
}
