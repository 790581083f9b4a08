package dev.stubsmith.common;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Phaser;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.Supplier;

/** A thread pool for deterministic parallel maps: neither results nor failures depend on timing. */
public final class Workers implements AutoCloseable {
  private final int threads;
  private final ExecutorService pool;

  public Workers(int threads) {
    this.threads = threads;
    this.pool =
        Executors.newCachedThreadPool(
            task -> {
              Thread thread = new Thread(task, "stubsmith-worker");
              thread.setDaemon(true);
              return thread;
            });
  }

  /** Applies the task to each item. If several fail, the failure of the first item is thrown. */
  public <T, R> List<R> map(List<T> items, Function<T, R> task) {
    Batch<T, R> batch = new Batch<>(items, task);
    for (int i = 1; i < Math.min(threads, items.size()); i++) {
      pool.execute(batch::help);
    }
    batch.work();
    return batch.results();
  }

  /** Like {@link #map}, with the resulting lists joined in order. */
  public <T, R> List<R> flatMap(List<T> items, Function<T, List<R>> task) {
    List<R> joined = new ArrayList<>();
    map(items, task).forEach(joined::addAll);
    return joined;
  }

  /** Does two jobs, at once if there are threads for it, and returns the second one's result. */
  public <R> R alongside(Runnable first, Supplier<R> second) {
    Supplier<List<R>> silent =
        () -> {
          first.run();
          return List.of();
        };
    Supplier<List<R>> answering = () -> List.of(second.get());
    return flatMap(List.of(silent, answering), Supplier::get).get(0);
  }

  @Override
  public void close() {
    pool.shutdown();
  }

  private static final class Batch<T, R> {
    private final List<T> items;
    private final Function<T, R> task;
    private final List<R> results;
    private final AtomicInteger next = new AtomicInteger();

    /** The caller and the helpers that are at work. It ends when the last of them leaves. */
    private final Phaser working = new Phaser(1);

    private final SortedMap<Integer, Throwable> failures =
        Collections.synchronizedSortedMap(new TreeMap<>());

    Batch(List<T> items, Function<T, R> task) {
      this.items = items;
      this.task = task;
      this.results = new ArrayList<>(Collections.nCopies(items.size(), null));
    }

    /** Waking a thread can take longer than a batch, so nobody waits for one that has not begun. */
    void help() {
      if (working.register() == 0) {
        work();
        working.arriveAndDeregister();
      }
    }

    void work() {
      for (int i = next.getAndIncrement(); i < items.size(); i = next.getAndIncrement()) {
        try {
          results.set(i, task.apply(items.get(i)));
        } catch (RuntimeException | Error e) {
          failures.put(i, e);
          next.set(items.size());
        }
      }
    }

    List<R> results() {
      working.awaitAdvance(working.arriveAndDeregister());
      for (Throwable first : failures.values()) {
        if (first instanceof Error error) {
          throw error;
        }
        throw (RuntimeException) first;
      }
      return results;
    }
  }
}
