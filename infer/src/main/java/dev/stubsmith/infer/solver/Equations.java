package dev.stubsmith.infer.solver;

import java.util.function.Function;

/**
 * A system of equations, one for each key, whose values only move from {@link #initial} towards
 * {@link #unknown}. Keys and values are immutable and compared with {@code equals}; leave evidence
 * out of a value's equality. All methods are called from several threads.
 */
public interface Equations<K, V> {
  /** The most optimistic value, which callers see until the key has been evaluated. */
  V initial(K key);

  /**
   * The key's value, given the current values of others. Asking for another key makes it a
   * dependency, and so gets it solved: ask only for what can still matter.
   */
  V evaluate(K key, Function<K, V> others);

  /** The value to keep. Override it to join or widen, or to keep the older evidence. */
  default V combine(K key, V known, V evaluated) {
    return evaluated;
  }

  /**
   * Whether to put the key off until all else is explored, in the hope that nothing needs it then.
   */
  default boolean isCostly(K key) {
    return false;
  }

  /** The value that is always safe. It is given to a key that does not settle. */
  V unknown(K key);

  /** Whether a value can get no worse. Its dependencies are then explored no further. */
  boolean isFinal(V value);
}
