package dev.stubsmith.cli;

/** The exit codes of every command. */
final class ExitCode {
  static final int DONE = 0;

  /**
   * Drift was found, a checker gave more warnings than before, or a warning could not be
   * suppressed.
   */
  static final int FINDINGS = 1;

  static final int BAD_INPUT = 2;
  static final int BUG = 3;

  private ExitCode() {}
}
