package dev.stubsmith.audit.differential;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The test oracle for one checker: which runs fail, and which warnings report a failure. */
public interface Oracle {
  /** The checker's class name without {@code Checker}: Nullness, Index or ResourceLeak. */
  String checker();

  /**
   * Judges a finished run.
   *
   * @param program the public class, whose static fields are as the run left them
   * @param thrown what ended the run, if it did not return
   */
  Optional<RuntimeFailure> failure(Class<?> program, @Nullable Throwable thrown);

  /** Whether the warning tells the user of this failure. */
  boolean reports(LineWarning warning, RuntimeFailure failure);
}
