package dev.stubsmith.core.suppress;

import dev.stubsmith.checker.run.CheckerChoice;

/**
 * A string of a {@code @SuppressWarnings} that hides a warning without the annotations, and none
 * with them.
 *
 * @param file the source's path below its root
 */
public record NeedlessSuppression(CheckerChoice checker, String file, int line, String string) {
  @Override
  public String toString() {
    return file + ":" + line + ": @SuppressWarnings(\"" + string + "\")";
  }
}
