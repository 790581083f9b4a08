package dev.stubsmith.infer.exits;

import dev.stubsmith.infer.flow.EvidenceChain;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.Hierarchy;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The lattice value of the exit analysis: whether a method may return, what it throws, and whether
 * it halts the JVM. Other exceptions than those thrown on the way, such as a returning callee's or
 * a null dereference's, are always possible and not recorded.
 *
 * @param thrown the closest common class of the exceptions, if it throws any
 * @param evidence leads to a return if there is one, and otherwise to a throw or to the JVM's end
 */
record ExitSummary(
    boolean returns, @Nullable ClassInfo thrown, boolean halts, @Nullable EvidenceChain evidence) {
  static final ExitSummary NEVER = new ExitSummary(false, null, false, null);
  static final ExitSummary HALTS = new ExitSummary(false, null, true, null);

  /** May return, for all we know. */
  static final ExitSummary UNKNOWN = returning(null);

  static ExitSummary returning(@Nullable EvidenceChain evidence) {
    return new ExitSummary(true, null, false, evidence);
  }

  static ExitSummary throwing(ClassInfo thrown, @Nullable EvidenceChain evidence) {
    return new ExitSummary(false, thrown, false, evidence);
  }

  boolean alwaysThrows() {
    return !returns && thrown != null;
  }

  boolean onlyHalts() {
    return !returns && thrown == null && halts;
  }

  ExitSummary or(ExitSummary other, Hierarchy hierarchy) {
    if (returns || other.returns) {
      return returns ? this : other;
    }
    boolean keepTrail = evidence != null && (thrown != null || other.thrown == null);
    return new ExitSummary(
        false,
        common(thrown, other.thrown, hierarchy),
        halts || other.halts,
        keepTrail ? evidence : other.evidence);
  }

  private static @Nullable ClassInfo common(
      @Nullable ClassInfo one, @Nullable ClassInfo other, Hierarchy hierarchy) {
    if (one == null || other == null) {
      return one == null ? other : one;
    }
    return hierarchy.supertypes(one).stream()
        .filter(type -> hierarchy.isSubtype(other, type.name()))
        .findFirst()
        .orElseThrow();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ExitSummary that
        && returns == that.returns
        && halts == that.halts
        && Objects.equals(thrown, that.thrown);
  }

  @Override
  public int hashCode() {
    return Objects.hash(returns, thrown, halts);
  }
}
