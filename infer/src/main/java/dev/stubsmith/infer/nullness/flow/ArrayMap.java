package dev.stubsmith.infer.nullness.flow;

import java.util.AbstractMap;
import java.util.AbstractSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * An immutable map in two arrays, in the order of the map that it copies, and searched linearly.
 * The dataflow keeps a small map for most instructions, and hash maps would take five times the
 * memory.
 */
final class ArrayMap<K, V> extends AbstractMap<K, V> {
  private final List<K> keys;
  private final List<V> values;

  ArrayMap(Map<K, V> original) {
    keys = List.copyOf(original.keySet());
    values = List.copyOf(original.values());
  }

  @Override
  public @Nullable V get(Object key) {
    int index = keys.indexOf(key);
    return index < 0 ? null : values.get(index);
  }

  @Override
  public boolean containsKey(Object key) {
    return keys.contains(key);
  }

  @Override
  public Set<Entry<K, V>> entrySet() {
    return new AbstractSet<>() {
      @Override
      public int size() {
        return keys.size();
      }

      @Override
      public Iterator<Entry<K, V>> iterator() {
        return new Iterator<>() {
          private int next;

          @Override
          public boolean hasNext() {
            return next < keys.size();
          }

          @Override
          public Entry<K, V> next() {
            return Map.entry(keys.get(next), values.get(next++));
          }
        };
      }
    };
  }
}
