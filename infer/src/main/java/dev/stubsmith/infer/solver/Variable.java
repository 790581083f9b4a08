package dev.stubsmith.infer.solver;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** One key of a system of equations, with its place in the dependency graph. */
final class Variable<K, V> {
  final K key;
  V value;
  List<Variable<K, V>> dependencies = List.of();
  final Set<Variable<K, V>> dependents = new LinkedHashSet<>();

  /** The height of its strongly connected component; callees lie lower. */
  int level;

  int changes;
  boolean evaluated;
  boolean queued;
  boolean isFinal;

  /** The last sweep that found a root still depending on it. */
  int neededIn;

  // For Levels.
  int order;
  int lowLink;
  int nextDependency;
  boolean onStack;

  Variable(K key, V value) {
    this.key = key;
    this.value = value;
  }
}
