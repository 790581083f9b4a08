package dev.stubsmith.common;

import java.util.function.Supplier;

/** An internal error in Stubsmith, with the name of what was being processed. */
public final class BugException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public BugException(String subject, Throwable cause) {
    super("internal error while processing " + subject + ": " + cause, cause);
  }

  /** Runs a task; if it crashes, the exception names the subject. */
  public static <T> T guard(Object subject, Supplier<T> task) {
    try {
      return task.get();
    } catch (InputException | BugException reported) {
      throw reported;
    } catch (RuntimeException | StackOverflowError e) {
      throw new BugException(subject.toString(), e);
    }
  }
}
