package dev.stubsmith.linear;

import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * A direct-mapped cache of joins of polyhedra. A method is analysed many times under slightly
 * different premises, so most of its joins repeat. A hit equals what computing would give, so
 * threads may share a cache without the results depending on their timing.
 */
public final class JoinCache {
  private record CachedJoin(Polyhedron left, Polyhedron right, boolean loosen, Polyhedron hull) {}

  private final AtomicReferenceArray<@Nullable CachedJoin> entries;

  /** Remembers at most so many joins; at least one. */
  public JoinCache(int capacity) {
    entries = new AtomicReferenceArray<>(capacity);
  }

  /** A cache of one entry, for code that is analysed once. */
  public static JoinCache minimal() {
    return new JoinCache(1);
  }

  /** As {@link WeakJoin#of}. Nobody may change the operands or the result afterwards. */
  Polyhedron of(Polyhedron left, Polyhedron right, boolean loosen) {
    int hash = (left.fingerprint() * 65_599 + right.fingerprint()) * 0x9E3779B9;
    int slot = (hash >>> 8) % entries.length();
    CachedJoin known = entries.get(slot);
    if (known != null
        && known.loosen == loosen
        && known.left.hasSameConstraints(left)
        && known.right.hasSameConstraints(right)) {
      return known.hull;
    }
    Polyhedron hull = WeakJoin.of(left, right, loosen);
    entries.set(slot, new CachedJoin(left, right, loosen, hull));
    return hull;
  }
}
