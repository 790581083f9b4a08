package dev.stubsmith.cli;

import dev.stubsmith.common.Progress;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;

/**
 * The command line's output: results go to standard output, progress and warnings to standard
 * error.
 */
final class Console implements Progress {
  /** Without a terminal, steps are printed only once a run is this slow. */
  private static final long PATIENCE_NANOS = 15_000_000_000L;

  private static final String ERASE_LINE = "\r\033[K";
  private static final int STEP_WIDTH = 79;

  private final PrintStream out;
  private final PrintWriter err;
  private final boolean terminal;
  private final long start = System.nanoTime();
  private boolean quiet;
  private boolean stepShowing;

  Console(PrintStream out, PrintWriter err, boolean terminal) {
    this.out = out;
    this.err = err;
    this.terminal = terminal;
  }

  synchronized void setQuiet(boolean quiet) {
    this.quiet = quiet;
  }

  @Override
  public synchronized void step(String activity) {
    if (!quiet && terminal) {
      err.print(ERASE_LINE + activity.substring(0, Math.min(activity.length(), STEP_WIDTH)));
      stepShowing = true;
    } else if (!quiet && System.nanoTime() - start > PATIENCE_NANOS) {
      err.println(activity);
    }
    err.flush();
  }

  @Override
  public void update(String activity) {
    if (terminal) {
      step(activity);
    }
  }

  @Override
  public synchronized void warn(String message) {
    if (!quiet) {
      error("warning: " + message);
    }
  }

  /** Prints a line to standard error, even when quiet. */
  synchronized void error(String message) {
    clearStep();
    err.println(message);
    err.flush();
  }

  /** Prints a command's result as it is. */
  void result(String text) {
    result(text.getBytes(StandardCharsets.UTF_8));
  }

  /** Prints a result that is in no one encoding, such as a diff. */
  synchronized void result(byte[] bytes) {
    clearStep();
    out.writeBytes(bytes);
    out.flush();
  }

  /** Prints a summary of work done, unless quiet. */
  synchronized void summary(String text) {
    if (!quiet) {
      result(text);
    }
  }

  /** Prints a summary to standard error, unless quiet, since standard output holds a result. */
  synchronized void aside(String text) {
    if (!quiet) {
      error(text.stripTrailing());
    }
  }

  private void clearStep() {
    if (stepShowing) {
      err.print(ERASE_LINE);
      err.flush();
      stepShowing = false;
    }
  }
}
