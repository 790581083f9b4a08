package dev.stubsmith.checker.run;

import dev.stubsmith.common.BugException;
import dev.stubsmith.common.Progress;
import dev.stubsmith.common.cache.ContentCache;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;

/**
 * Executes checker runs side by side, and shows how far each has come.
 *
 * @param threads how many child JVMs may run at once
 * @param cache has the warnings of earlier runs, file by file
 */
public record CheckerRunner(int threads, ContentCache cache, Progress progress) {
  /** A run, with what to call it in the progress line. */
  public record Job(String label, CheckerRun run) {}

  /** The results, in the order of the jobs. */
  public List<CheckerResult> execute(List<Job> jobs) {
    Map<String, String> running = new TreeMap<>();
    ExecutorService pool = Executors.newFixedThreadPool(threads);
    try {
      List<Future<CheckerResult>> futures =
          jobs.stream().map(job -> pool.submit(() -> execute(job, running))).toList();
      List<CheckerResult> results = new ArrayList<>();
      for (Future<CheckerResult> future : futures) {
        results.add(future.get());
      }
      return results;
    } catch (ExecutionException e) {
      throw e.getCause() instanceof RuntimeException failure
          ? failure
          : new BugException("a checker run", e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("the checkers were interrupted");
    } finally {
      pool.shutdownNow();
    }
  }

  private CheckerResult execute(Job job, Map<String, String> running) {
    AtomicInteger tenths = new AtomicInteger(-1);
    CheckerRun.FileCount show =
        (files, ofFiles) -> {
          synchronized (running) {
            running.put(job.label(), files + "/" + ofFiles);
            // In a log, each step is a line.
            int reached = 10 * files / Math.max(ofFiles, 1);
            if (tenths.getAndSet(reached) == reached) {
              progress.update(describe(running));
            } else {
              progress.step(describe(running));
            }
          }
        };
    CheckerResult result = CachedCheckerRun.execute(job.run(), cache, show);
    synchronized (running) {
      running.remove(job.label());
    }
    return result;
  }

  private static String describe(Map<String, String> running) {
    return running.entrySet().stream()
        .map(job -> job.getKey() + " " + job.getValue())
        .collect(Collectors.joining(", ", "checking: ", " files"));
  }
}
