package dev.stubsmith.infer.solver;

import java.util.ArrayList;
import java.util.List;

/** One key of a system of equations, with its place in the dependency graph. */
final class Variable<K, V> {
  final K key;
  V value;
  List<Variable<K, V>> dependencies = List.of();

  /** Those that have asked for this one; some may since have stopped, and some be listed twice. */
  final List<Variable<K, V>> dependents = new ArrayList<>(0);

  /** The height of its strongly connected component; callees lie lower. */
  int level;

  int changes;
  boolean evaluated;
  boolean queued;
  boolean isFinal;

  /** The last sweep that found a root still depending on it. */
  int neededIn;

  /** The last stamp with which some variable listed this one; negated if that is its old list. */
  private int listedIn;

  // For Levels.
  int order;
  int lowLink;
  int nextDependency;
  boolean onStack;

  Variable(K key, V value) {
    this.key = key;
    this.value = value;
  }

  /** Replaces the dependencies. The stamp is a positive number that no other call has used. */
  void dependOn(List<Variable<K, V>> asked, int stamp) {
    for (Variable<K, V> old : dependencies) {
      old.listedIn = -stamp;
    }
    List<Variable<K, V>> distinct = new ArrayList<>(asked.size());
    for (Variable<K, V> other : asked) {
      if (other.listedIn != stamp) {
        if (other.listedIn != -stamp) {
          other.dependents.add(this);
        }
        other.listedIn = stamp;
        distinct.add(other);
      }
    }
    dependencies = List.copyOf(distinct);
  }
}
