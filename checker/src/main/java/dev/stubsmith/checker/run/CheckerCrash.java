package dev.stubsmith.checker.run;

/**
 * A failure of the checker itself. It did not finish the file, so warnings may be missing there.
 *
 * @param file the source being checked; empty if the whole run failed
 * @param line 0 where it is not known
 * @param cause one line
 * @param trace all that the checker said about it
 */
public record CheckerCrash(String file, int line, String cause, String trace) {
  /** Whether the crash may have cost warnings in this source. */
  public boolean affects(String source) {
    return file.isEmpty() || file.equals(source);
  }

  @Override
  public String toString() {
    return file.isEmpty() ? cause : file + (line > 0 ? ":" + line : "") + ": " + cause;
  }
}
