package dev.stubsmith.infer.nullness.purity;

import dev.stubsmith.infer.flow.EvidenceChain;
import dev.stubsmith.infer.program.FieldInfo;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The lattice value of the determinism analysis: what a method's result depends on.
 *
 * @param obstacle why two calls with nothing written in between may differ; null if they cannot
 * @param refuted whether the obstacle shows that they do differ
 * @param fields the mutable fields that it reads
 * @param readsContainers whether it also reads arrays or a library's state
 */
record DeterminismSummary(
    @Nullable EvidenceChain obstacle,
    boolean refuted,
    Set<FieldInfo> fields,
    boolean readsContainers) {
  static final DeterminismSummary CONSTANT = new DeterminismSummary(null, false, Set.of(), false);
  static final DeterminismSummary READS_CONTAINERS =
      new DeterminismSummary(null, false, Set.of(), true);

  static DeterminismSummary unproved(EvidenceChain obstacle) {
    return new DeterminismSummary(obstacle, false, Set.of(), false);
  }

  static DeterminismSummary refutedBy(EvidenceChain obstacle) {
    return new DeterminismSummary(obstacle, true, Set.of(), false);
  }

  DeterminismSummary and(DeterminismSummary other) {
    if (obstacle != null || other.obstacle != null) {
      return obstacle != null ? this : other;
    }
    if (fields.containsAll(other.fields) && (readsContainers || !other.readsContainers)) {
      return this;
    }
    Set<FieldInfo> both = new HashSet<>(fields);
    both.addAll(other.fields);
    return new DeterminismSummary(null, false, both, readsContainers || other.readsContainers);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof DeterminismSummary that
        && (obstacle == null) == (that.obstacle == null)
        && fields.equals(that.fields)
        && readsContainers == that.readsContainers;
  }

  @Override
  public int hashCode() {
    return Objects.hash(obstacle == null, fields, readsContainers);
  }
}
