package dev.stubsmith.maven;

import dev.stubsmith.common.Progress;
import org.apache.maven.plugin.logging.Log;

/** A {@link Progress} that sends warnings to Maven's log, and steps to its debug log. */
record LogProgress(Log log) implements Progress {
  @Override
  public void step(String activity) {
    log.debug(activity);
  }

  @Override
  public void warn(String message) {
    log.warn(message);
  }
}
