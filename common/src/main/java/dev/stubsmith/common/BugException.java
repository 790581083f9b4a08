package dev.stubsmith.common;

/** A fault of Stubsmith's own, with what it was working on. */
public final class BugException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public BugException(String subject, Throwable cause) {
    super("internal error while processing " + subject + ": " + cause, cause);
  }
}
