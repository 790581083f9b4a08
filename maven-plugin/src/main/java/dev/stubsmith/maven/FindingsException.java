package dev.stubsmith.maven;

/** Fails the build once a goal has shown its findings. */
final class FindingsException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  FindingsException(String summary) {
    super(summary);
  }
}
