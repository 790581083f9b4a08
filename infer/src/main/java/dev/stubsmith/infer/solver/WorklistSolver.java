package dev.stubsmith.infer.solver;

import dev.stubsmith.common.BugException;
import dev.stubsmith.common.Workers;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A demand-driven worklist solver for monotone equations, which goes callees first over strongly
 * connected components.
 *
 * <p>Work goes in batches. A batch is evaluated in parallel against frozen values and then
 * published in order, so the result, evidence included, is the same for any number of threads.
 * Dependencies are explored one wave at a time, and only below keys that can still change: that is
 * what keeps a run from reading the whole JDK.
 *
 * <p>{@link #solve} is for one thread; between calls of it, any thread may read.
 */
public final class WorklistSolver<K, V> {
  /** A value that changes more often is given up. */
  private static final int MAX_CHANGES = 200;

  /** A sweep is due once there has been one evaluation for so many keys. */
  private static final int WORK_PER_SWEEP = 16;

  private final Equations<K, V> equations;
  private final Workers workers;
  private final Map<K, SolverNode<K, V>> variables = new ConcurrentHashMap<>();
  private final List<SolverNode<K, V>> roots = new ArrayList<>();
  private final TreeMap<Integer, List<SolverNode<K, V>>> staleByLevel = new TreeMap<>();
  private final List<SolverNode<K, V>> publishedSinceSweep = new ArrayList<>();
  private int sweep;
  private int sizeWhenRanked;

  /** {@code added} are the dependencies that the key did not have before. */
  private record Evaluation<K, V>(
      V value,
      boolean changed,
      List<SolverNode<K, V>> dependencies,
      List<SolverNode<K, V>> added) {}

  public WorklistSolver(Equations<K, V> equations, Workers workers) {
    this.equations = equations;
    this.workers = workers;
  }

  /** Solves these keys too, with all that they depend on. */
  public WorklistSolver<K, V> solve(Collection<? extends K> keys) {
    keys.forEach(key -> roots.add(variable(key)));
    for (List<SolverNode<K, V>> wave = unexplored(); !wave.isEmpty(); wave = unexplored()) {
      evaluate(wave);
      settle();
    }
    return this;
  }

  /** The value of a key that was given to {@link #solve}, or that such a key's value rests on. */
  public V get(K key) {
    return Objects.requireNonNull(find(key), () -> key + " has not been solved");
  }

  /** The key's value; null if nothing has needed it. */
  public @Nullable V find(K key) {
    SolverNode<K, V> node = variables.get(key);
    return node != null && (node.isFinal || node.neededIn == sweep) ? node.value : null;
  }

  private SolverNode<K, V> variable(K key) {
    SolverNode<K, V> known = variables.get(key);
    return known != null
        ? known
        : variables.computeIfAbsent(key, absent -> new SolverNode<>(key, equations.initial(key)));
  }

  private List<SolverNode<K, V>> unexplored() {
    // A sweep visits the whole graph. After little work, what it found is still nearly right.
    if (publishedSinceSweep.size() < variables.size() / WORK_PER_SWEEP) {
      List<SolverNode<K, V>> asked = new ArrayList<>();
      for (SolverNode<K, V> node : publishedSinceSweep) {
        asked.addAll(node.neededIn == sweep ? node.dependencies : List.of());
      }
      List<SolverNode<K, V>> cheap = cheapAmong(unevaluatedBelow(asked));
      if (!cheap.isEmpty()) {
        return cheap;
      }
    }
    sweep++;
    publishedSinceSweep.clear();
    List<SolverNode<K, V>> found = unevaluatedBelow(roots);
    List<SolverNode<K, V>> cheap = cheapAmong(found);
    return cheap.isEmpty() ? found : cheap;
  }

  /** Marks these as needed, with all that they depend on, and returns the new ones among them. */
  private List<SolverNode<K, V>> unevaluatedBelow(List<SolverNode<K, V>> starts) {
    List<SolverNode<K, V>> found = new ArrayList<>();
    Deque<SolverNode<K, V>> needed = new ArrayDeque<>();
    starts.forEach(start -> need(start, needed));
    while (!needed.isEmpty()) {
      SolverNode<K, V> node = needed.remove();
      if (!node.evaluated) {
        found.add(node);
      }
      for (int i = 0; i < node.dependencies.size(); i++) {
        need(node.dependencies.get(i), needed);
      }
    }
    return found;
  }

  private List<SolverNode<K, V>> cheapAmong(List<SolverNode<K, V>> nodes) {
    return nodes.stream().filter(node -> !equations.isCostly(node.key)).toList();
  }

  private void need(SolverNode<K, V> node, Deque<SolverNode<K, V>> needed) {
    if (node.neededIn != sweep) {
      node.neededIn = sweep;
      needed.add(node);
    }
  }

  private void settle() {
    // Levels only order the work, so outdated ones cost time, never correctness.
    if (!staleByLevel.isEmpty() && variables.size() > sizeWhenRanked + sizeWhenRanked / 16) {
      sizeWhenRanked = variables.size();
      TarjanScc.assign(variables.values());
      List<SolverNode<K, V>> stale = staleByLevel.values().stream().flatMap(List::stream).toList();
      staleByLevel.clear();
      stale.forEach(this::enqueue);
    }
    while (!staleByLevel.isEmpty()) {
      evaluate(staleByLevel.pollFirstEntry().getValue());
    }
  }

  private void enqueue(SolverNode<K, V> node) {
    node.queued = true;
    staleByLevel.computeIfAbsent(node.level, level -> new ArrayList<>()).add(node);
  }

  private void evaluate(List<SolverNode<K, V>> batch) {
    List<Evaluation<K, V>> results = workers.map(batch, this::evaluate);
    publishedSinceSweep.addAll(batch);
    List<SolverNode<K, V>> changed = new ArrayList<>();
    for (int i = 0; i < batch.size(); i++) {
      if (publish(batch.get(i), results.get(i))) {
        changed.add(batch.get(i));
      }
    }
    for (SolverNode<K, V> node : changed) {
      for (SolverNode<K, V> dependent : node.dependents) {
        if (!dependent.queued && !dependent.isFinal) {
          enqueue(dependent);
        }
      }
    }
  }

  private Evaluation<K, V> evaluate(SolverNode<K, V> node) {
    Set<SolverNode<K, V>> asked = new LinkedHashSet<>();
    Function<K, V> others =
        key -> {
          SolverNode<K, V> other = variable(key);
          asked.add(other);
          return other.value;
        };
    V value =
        BugException.guard(
            node.key,
            () -> equations.combine(node.key, node.value, equations.evaluate(node.key, others)));
    boolean changed = !value.equals(node.value);
    // Publishing is serial, so all that it needs is worked out here.
    List<SolverNode<K, V>> dependencies = equations.isFinal(value) ? List.of() : List.copyOf(asked);
    List<SolverNode<K, V>> added = dependencies;
    if (!dependencies.isEmpty() && !node.dependencies.isEmpty()) {
      node.dependencies.forEach(asked::remove);
      added = List.copyOf(asked);
    }
    return new Evaluation<>(changed ? value : node.value, changed, dependencies, added);
  }

  /** Returns whether the value changed. */
  private boolean publish(SolverNode<K, V> node, Evaluation<K, V> result) {
    boolean changed = result.changed();
    boolean givenUp = changed && ++node.changes > MAX_CHANGES;
    node.value = givenUp ? equations.unknown(node.key) : result.value();
    node.isFinal = givenUp || equations.isFinal(node.value);
    node.evaluated = true;
    node.queued = false;
    node.dependencies = givenUp ? List.of() : result.dependencies();
    for (int i = 0; i < result.added().size(); i++) {
      result.added().get(i).dependents.add(node);
    }
    return changed;
  }
}
