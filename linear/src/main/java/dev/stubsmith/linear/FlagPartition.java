package dev.stubsmith.linear;

import java.util.Collection;
import java.util.List;

/**
 * Trace partitioning by the values of a few boolean variables, each held as 0 or 1. States that
 * differ in a flag are not joined while it is live, so a test of the flag recovers the comparison
 * that it was assigned.
 */
public final class FlagPartition {
  /** Keeps no states apart. */
  public static final FlagPartition NONE = new FlagPartition(List.of());

  /** A flag is unknown, false or true. */
  private static final int CASES = 3;

  private static final int MAX_FLAGS = 3;

  private final List<Integer> flags;

  /** Partitions by the first few of these variables. */
  public FlagPartition(Collection<Integer> flags) {
    this.flags = flags.stream().limit(MAX_FLAGS).toList();
  }

  public List<Integer> flags() {
    return flags;
  }

  /** The number of parts. */
  public int size() {
    return (int) Math.pow(CASES, flags.size());
  }

  /** The part that a state belongs to, from 0. */
  public int partOf(Polyhedron state) {
    int part = 0;
    for (int i = 0; i < flags.size(); i++) {
      LinearExpression value = state.reduce(LinearExpression.of(flags.get(i)));
      part = CASES * part + (!value.isConstant() ? 0 : value.constant() == 0 ? 1 : 2);
    }
    return part;
  }
}
