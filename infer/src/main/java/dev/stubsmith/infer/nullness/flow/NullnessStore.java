package dev.stubsmith.infer.nullness.flow;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The dataflow's store: for each refined expression, the premises under which it is not null.
 * Immutable. An expression without an entry has its declared type.
 *
 * <p>The join keeps the expressions that both sides refine. It also keeps, marked {@code ABSENT}, a
 * one-sided refinement that stems from an annotation, since the checker may know more of the other
 * side than we do, and a stale belief of its must not be overlooked.
 */
public final class NullnessStore {
  static final Set<NullPremise> ABSENT = Set.of(NullPremise.RefinementState.ABSENT);

  private static final int MAX_LINEAR_SEARCH = 48;

  private final Map<TrackedExpression, Set<NullPremise>> entries;

  NullnessStore(Map<TrackedExpression, Set<NullPremise>> entries) {
    this.entries = entries.size() <= MAX_LINEAR_SEARCH ? new ArrayMap<>(entries) : entries;
  }

  public @Nullable Set<NullPremise> get(TrackedExpression expression) {
    return entries.get(expression);
  }

  public Map<TrackedExpression, Set<NullPremise>> entries() {
    return Collections.unmodifiableMap(entries);
  }

  NullnessStore with(TrackedExpression expression, Set<NullPremise> premises) {
    if (premises.equals(entries.get(expression))) {
      return this;
    }
    return new NullnessStore(change(null, expression, premises));
  }

  /**
   * Adds to each entry the premises that the function gives, or removes it for null. Locals are
   * left alone.
   */
  NullnessStore weakened(Function<TrackedExpression, @Nullable Set<NullPremise>> added) {
    Map<TrackedExpression, Set<NullPremise>> changed = null;
    for (Map.Entry<TrackedExpression, Set<NullPremise>> entry : entries.entrySet()) {
      if (entry.getKey() instanceof TrackedExpression.LocalSlot) {
        continue;
      }
      Set<NullPremise> more = added.apply(entry.getKey());
      if (more == null || !entry.getValue().containsAll(more)) {
        changed =
            change(
                changed,
                entry.getKey(),
                more == null ? null : NullPremise.union(entry.getValue(), more));
      }
    }
    return changed == null ? this : new NullnessStore(changed);
  }

  /**
   * The join, where null stands for a path that is never taken; {@code known} if it is unchanged.
   */
  public static @Nullable NullnessStore joinReachable(
      @Nullable NullnessStore known, @Nullable NullnessStore other) {
    return known == null ? other : other == null ? known : known.join(other);
  }

  @SuppressWarnings("ReferenceEquality") // Most instructions pass their store on unchanged.
  NullnessStore join(NullnessStore other) {
    if (this == other) {
      return this;
    }
    Map<TrackedExpression, Set<NullPremise>> joined = null;
    for (Map.Entry<TrackedExpression, Set<NullPremise>> entry : entries.entrySet()) {
      Set<NullPremise> mine = entry.getValue();
      Set<NullPremise> theirs = other.entries.get(entry.getKey());
      Set<NullPremise> both = theirs == null ? oneSided(mine) : NullPremise.union(mine, theirs);
      joined = both == mine ? joined : change(joined, entry.getKey(), both);
    }
    for (Map.Entry<TrackedExpression, Set<NullPremise>> entry : other.entries.entrySet()) {
      Set<NullPremise> kept =
          entries.containsKey(entry.getKey()) ? null : oneSided(entry.getValue());
      joined = kept == null ? joined : change(joined, entry.getKey(), kept);
    }
    return joined == null ? this : new NullnessStore(joined);
  }

  /** What a join keeps of a refinement that one side lacks; null for nothing. */
  private static @Nullable Set<NullPremise> oneSided(Set<NullPremise> premises) {
    return isFromAnnotation(premises) ? NullPremise.union(premises, ABSENT) : null;
  }

  /** Sets an entry, or removes it for null, in a copy of the entries that is made on first need. */
  private Map<TrackedExpression, Set<NullPremise>> change(
      @Nullable Map<TrackedExpression, Set<NullPremise>> copy,
      TrackedExpression expression,
      @Nullable Set<NullPremise> premises) {
    Map<TrackedExpression, Set<NullPremise>> changed =
        copy == null ? new LinkedHashMap<>(entries) : copy;
    if (premises == null) {
      changed.remove(expression);
    } else {
      changed.put(expression, premises);
    }
    return changed;
  }

  private static boolean isFromAnnotation(Set<NullPremise> premises) {
    for (NullPremise premise : premises) {
      if (premise.isFromAnnotation()) {
        return true;
      }
    }
    return false;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other || (other instanceof NullnessStore that && entries.equals(that.entries));
  }

  @Override
  public int hashCode() {
    return entries.hashCode();
  }
}
