package dev.stubsmith.audit.contracts;

import java.util.HashSet;
import java.util.Set;
import org.objectweb.asm.tree.analysis.Value;

/**
 * The abstract value of a variable: the older objects that it may be, and whether it may be new.
 */
record RootSet(int size, Set<HeapRoot> roots, boolean mayBeNew) implements Value {
  static final RootSet NONE = new RootSet(1, Set.of(), false);
  static final RootSet NEW = new RootSet(1, Set.of(), true);

  static RootSet of(HeapRoot root) {
    return new RootSet(1, Set.of(root), false);
  }

  RootSet union(RootSet other) {
    Set<HeapRoot> all = new HashSet<>(roots);
    all.addAll(other.roots);
    return new RootSet(Math.min(size, other.size), all, mayBeNew || other.mayBeNew);
  }

  @Override
  public int getSize() {
    return size;
  }
}
