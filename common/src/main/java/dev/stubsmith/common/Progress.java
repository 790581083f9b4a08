package dev.stubsmith.common;

/**
 * A listener for a job's progress and warnings. Implementations are called from several threads.
 */
public interface Progress {
  /** Ignores everything. */
  Progress SILENT =
      new Progress() {
        @Override
        public void step(String activity) {}

        @Override
        public void warn(String message) {}
      };

  /** What the job is doing now; it replaces the previous step. */
  void step(String activity);

  /** The same step, a little further on. It is worth showing only in place of the last. */
  default void update(String activity) {}

  /** Something that the user should know, though the job goes on. */
  void warn(String message);
}
