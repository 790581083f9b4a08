package dev.stubsmith.infer.solver;

import dev.stubsmith.common.BugException;
import dev.stubsmith.common.Workers;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Solves equations on demand, callees first over strongly connected components.
 *
 * <p>Work goes in batches. A batch is evaluated in parallel against frozen values and then
 * published in order, so the result, evidence included, is the same for any number of threads.
 * Dependencies are explored one wave at a time, and only below keys that can still change: that is
 * what keeps a run from reading the whole JDK.
 *
 * <p>{@link #solve} is for one thread; between calls of it, any thread may read.
 */
public final class Solver<K, V> {
  /** A value that changes more often is given up. */
  private static final int MAX_CHANGES = 200;

  private final Equations<K, V> equations;
  private final Workers workers;
  private final Map<K, Variable<K, V>> variables = new LinkedHashMap<>();
  private final List<Variable<K, V>> roots = new ArrayList<>();
  private final TreeMap<Integer, List<Variable<K, V>>> staleByLevel = new TreeMap<>();
  private int sweep;
  private int sizeWhenRanked;

  private record Evaluation<K, V>(V value, Set<K> asked) {}

  public Solver(Equations<K, V> equations, Workers workers) {
    this.equations = equations;
    this.workers = workers;
  }

  /** Solves these keys too, with all that they depend on. */
  public Solver<K, V> solve(Collection<? extends K> keys) {
    keys.forEach(key -> roots.add(variable(key)));
    for (List<Variable<K, V>> wave = unexplored(); !wave.isEmpty(); wave = unexplored()) {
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
    Variable<K, V> node = variables.get(key);
    return node != null && (node.isFinal || node.neededIn == sweep) ? node.value : null;
  }

  private Variable<K, V> variable(K key) {
    return variables.computeIfAbsent(key, absent -> new Variable<>(key, equations.initial(key)));
  }

  private List<Variable<K, V>> unexplored() {
    sweep++;
    List<Variable<K, V>> found = new ArrayList<>();
    Deque<Variable<K, V>> needed = new ArrayDeque<>();
    roots.forEach(root -> need(root, needed));
    while (!needed.isEmpty()) {
      Variable<K, V> node = needed.remove();
      if (!node.evaluated) {
        found.add(node);
      }
      for (Variable<K, V> dependency : node.dependencies) {
        need(dependency, needed);
      }
    }
    List<Variable<K, V>> cheap =
        found.stream().filter(node -> !equations.isCostly(node.key)).toList();
    return cheap.isEmpty() ? found : cheap;
  }

  private void need(Variable<K, V> node, Deque<Variable<K, V>> needed) {
    if (node.neededIn != sweep) {
      node.neededIn = sweep;
      needed.add(node);
    }
  }

  private void settle() {
    // Levels only order the work, so outdated ones cost time, never correctness.
    if (!staleByLevel.isEmpty() && variables.size() > sizeWhenRanked + sizeWhenRanked / 16) {
      sizeWhenRanked = variables.size();
      Levels.assign(variables.values());
      List<Variable<K, V>> stale = staleByLevel.values().stream().flatMap(List::stream).toList();
      staleByLevel.clear();
      stale.forEach(this::enqueue);
    }
    while (!staleByLevel.isEmpty()) {
      evaluate(staleByLevel.pollFirstEntry().getValue());
    }
  }

  private void enqueue(Variable<K, V> node) {
    node.queued = true;
    staleByLevel.computeIfAbsent(node.level, level -> new ArrayList<>()).add(node);
  }

  private void evaluate(List<Variable<K, V>> batch) {
    List<Evaluation<K, V>> results = workers.map(batch, this::evaluate);
    List<Variable<K, V>> changed = new ArrayList<>();
    for (int i = 0; i < batch.size(); i++) {
      if (publish(batch.get(i), results.get(i))) {
        changed.add(batch.get(i));
      }
    }
    for (Variable<K, V> node : changed) {
      for (Variable<K, V> dependent : node.dependents) {
        if (!dependent.queued && !dependent.isFinal) {
          enqueue(dependent);
        }
      }
    }
  }

  private Evaluation<K, V> evaluate(Variable<K, V> node) {
    Set<K> asked = new LinkedHashSet<>();
    Function<K, V> others =
        key -> {
          asked.add(key);
          Variable<K, V> other = variables.get(key);
          return other == null ? equations.initial(key) : other.value;
        };
    V value =
        BugException.guard(
            node.key,
            () -> equations.combine(node.key, node.value, equations.evaluate(node.key, others)));
    return new Evaluation<>(value.equals(node.value) ? node.value : value, asked);
  }

  /** Returns whether the value changed. */
  private boolean publish(Variable<K, V> node, Evaluation<K, V> result) {
    boolean changed = !result.value().equals(node.value);
    boolean givenUp = changed && ++node.changes > MAX_CHANGES;
    node.value = givenUp ? equations.unknown(node.key) : result.value();
    node.isFinal = givenUp || equations.isFinal(node.value);
    node.evaluated = true;
    node.queued = false;
    node.dependencies = new ArrayList<>(node.isFinal ? 0 : result.asked().size());
    if (!node.isFinal) {
      for (K key : result.asked()) {
        Variable<K, V> dependency = variable(key);
        node.dependencies.add(dependency);
        dependency.dependents.add(node);
      }
    }
    return changed;
  }
}
