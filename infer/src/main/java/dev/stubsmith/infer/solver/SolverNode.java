package dev.stubsmith.infer.solver;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One key of a system of equations, with its place in the dependency graph. */
final class SolverNode<K, V> {
  final K key;
  private final int hash;
  V value;
  List<SolverNode<K, V>> dependencies = List.of();

  /** Those that have asked for this one; some may since have stopped, and some be listed twice. */
  final List<SolverNode<K, V>> dependents = new ArrayList<>(0);

  /** The height of its strongly connected component; callees lie lower. */
  int level;

  int changes;
  boolean evaluated;
  boolean queued;
  boolean isFinal;

  /** The last sweep that found a root still depending on it. */
  int neededIn;

  // For TarjanScc.
  int order;
  int lowLink;
  int nextDependency;
  boolean onStack;

  SolverNode(K key, V value) {
    this.key = key;
    this.hash = key.hashCode();
    this.value = value;
  }

  /** Spares the JVM making up an identity hash, which is slow. */
  @Override
  public int hashCode() {
    return hash;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other;
  }
}
