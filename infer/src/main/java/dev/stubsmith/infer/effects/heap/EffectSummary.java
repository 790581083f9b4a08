package dev.stubsmith.infer.effects.heap;

import dev.stubsmith.infer.flow.EvidenceChain;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A method summary: the writes, stores, result and pending callbacks of a call, in terms of its
 * arguments. Immutable. Evidence does not count for equality.
 *
 * @param unknown why nothing can be said, if that is so; all else is then empty
 * @param writes to objects that the call did not make
 * @param stores the references that it puts into cells, also those of new objects which outlive it
 * @param traversed the steps that a {@link AbstractObject.AccessPath#deep} path may take
 * @param contracts the methods whose contracts were trusted
 */
public record EffectSummary(
    @Nullable EvidenceChain unknown,
    Map<HeapCell, EvidenceChain> writes,
    Map<HeapCell, PointsToSet> stores,
    PointsToSet result,
    Map<Callback, EvidenceChain> callbacks,
    Set<HeapLocation> traversed,
    Set<MethodInfo> contracts) {
  public static final EffectSummary NOTHING =
      new EffectSummary(null, Map.of(), Map.of(), PointsToSet.NONE, Map.of(), Set.of(), Set.of());

  public static EffectSummary unknown(EvidenceChain why) {
    return new EffectSummary(
        why, Map.of(), Map.of(), PointsToSet.NONE, Map.of(), Set.of(), Set.of());
  }

  /** The same effects for a caller who passes anything, and ignores the result. */
  public EffectSummary onAnyObjects() {
    if (unknown != null || (writes.isEmpty() && contracts.isEmpty())) {
      return unknown != null ? this : NOTHING;
    }
    Map<HeapCell, EvidenceChain> written = new LinkedHashMap<>();
    Map<HeapCell, PointsToSet> stored = new LinkedHashMap<>();
    writes.forEach(
        (cell, evidence) ->
            written.putIfAbsent(
                new HeapCell(AbstractObject.Any.OBJECT, cell.location()), evidence));
    for (HeapCell cell : stores.keySet()) {
      if (!(cell.object() instanceof AbstractObject.Allocated)) {
        stored.put(new HeapCell(AbstractObject.Any.OBJECT, cell.location()), PointsToSet.ANY);
      }
    }
    return new EffectSummary(
        null, written, stored, PointsToSet.NONE, Map.of(), Set.of(), contracts);
  }

  /** A summary of nothing but these writes. */
  public static EffectSummary writing(Map<HeapCell, EvidenceChain> writes) {
    return new EffectSummary(
        null, writes, Map.of(), PointsToSet.NONE, Map.of(), Set.of(), Set.of());
  }

  public EffectSummary withoutCallbacks() {
    return new EffectSummary(unknown, writes, stores, result, Map.of(), traversed, contracts);
  }

  /** Either of the two may happen. This one's evidence is kept. */
  public EffectSummary or(EffectSummary other) {
    if (unknown != null || other.equals(NOTHING)) {
      return this;
    }
    if (other.unknown != null || equals(NOTHING)) {
      return other;
    }
    return new EffectSummary(
        null,
        merge(writes, other.writes, (first, second) -> first),
        merge(stores, other.stores, PointsToSet::union),
        result.union(other.result),
        merge(callbacks, other.callbacks, (first, second) -> first),
        union(traversed, other.traversed),
        union(contracts, other.contracts));
  }

  private static <K, V> Map<K, V> merge(Map<K, V> first, Map<K, V> second, BinaryOperator<V> both) {
    if (first.isEmpty() || second.isEmpty()) {
      return first.isEmpty() ? second : first;
    }
    // Most merges add nothing, so the copy is put off until one does.
    Map<K, V> merged = null;
    for (Map.Entry<K, V> entry : second.entrySet()) {
      V known = first.get(entry.getKey());
      V value = known == null ? entry.getValue() : both.apply(known, entry.getValue());
      if (!value.equals(known)) {
        merged = merged == null ? new LinkedHashMap<>(first) : merged;
        merged.put(entry.getKey(), value);
      }
    }
    return merged == null ? first : merged;
  }

  private static <T> Set<T> union(Set<T> first, Set<T> second) {
    if (first.containsAll(second)) {
      return first;
    }
    Set<T> both = new LinkedHashSet<>(first);
    both.addAll(second);
    return both;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other
        || (other instanceof EffectSummary that
            && (unknown == null) == (that.unknown == null)
            && result.equals(that.result)
            && contracts.equals(that.contracts)
            && writes.keySet().equals(that.writes.keySet())
            && stores.equals(that.stores)
            && callbacks.keySet().equals(that.callbacks.keySet())
            && traversed.equals(that.traversed));
  }

  @Override
  public int hashCode() {
    return Objects.hash(unknown == null, result, writes.keySet());
  }
}
