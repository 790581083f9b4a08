package dev.stubsmith.maven;

/** Fails the build once a check has shown its findings. */
final class DriftException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  DriftException(String summary) {
    super(summary);
  }
}
