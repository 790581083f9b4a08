package dev.stubsmith.linear;

import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * Joins polyhedra, and remembers recent results. A method is proved many times under premises that
 * differ a little, so most of its joins repeat. A hit gives just what computing would, so threads
 * may share one of these without the results depending on their timing.
 */
public final class Hulls {
  private record Entry(Polyhedron left, Polyhedron right, boolean loosen, Polyhedron hull) {}

  private final AtomicReferenceArray<@Nullable Entry> entries;

  /** Remembers at most so many joins; at least one. */
  public Hulls(int capacity) {
    entries = new AtomicReferenceArray<>(capacity);
  }

  /** For code that is analysed once. */
  public static Hulls forgetful() {
    return new Hulls(1);
  }

  /** As {@link Hull#of}. Nobody may change the operands or the result afterwards. */
  Polyhedron of(Polyhedron left, Polyhedron right, boolean loosen) {
    int hash = (left.fingerprint() * 65_599 + right.fingerprint()) * 0x9E3779B9;
    int slot = (hash >>> 8) % entries.length();
    Entry known = entries.get(slot);
    if (known != null
        && known.loosen == loosen
        && known.left.isWrittenLike(left)
        && known.right.isWrittenLike(right)) {
      return known.hull;
    }
    Polyhedron hull = Hull.of(left, right, loosen);
    entries.set(slot, new Entry(left, right, loosen, hull));
    return hull;
  }
}
