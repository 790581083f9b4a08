package dev.stubsmith.checker.run;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The messages between {@link ChildJvm} and {@link ForkedJavac}, as lines of JSON: one request in,
 * then events out. The parent keeps the child's input open, so its end tells the child that the
 * parent is gone.
 */
final class ForkProtocol {
  private ForkProtocol() {}

  /** One run of javac. {@code only} has the files to check, or is null for all. */
  record Request(
      String processor,
      List<String> processorPath,
      @Nullable String lombok,
      List<String> options,
      List<String> files,
      @Nullable List<String> only) {}

  /**
   * A diagnostic of javac or of the checker.
   *
   * @param code javac's key; all of a checker's messages share one for each kind
   * @param path empty for a message about no source
   */
  record Message(boolean isError, String code, String path, int line, int offset, String text) {}

  /** A message, if any, with how far the child has come. */
  record Event(@Nullable Message message, int filesChecked, boolean isLast) {}
}
