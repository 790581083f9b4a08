package dev.stubsmith.infer.exits;

import dev.stubsmith.infer.flow.EvidenceChain;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.Hierarchy;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * How the runs of a method can end. Other exceptions than those thrown on the way, such as a
 * returning callee's or a null dereference's, are always possible and not recorded.
 *
 * @param thrown the closest common class of the exceptions, if it throws any
 * @param trail leads to a return if there is one, and otherwise to a throw or to the JVM's end
 */
record ExitSummary(
    boolean returns, @Nullable ClassInfo thrown, boolean halts, @Nullable EvidenceChain trail) {
  static final ExitSummary NEVER = new ExitSummary(false, null, false, null);
  static final ExitSummary HALTS = new ExitSummary(false, null, true, null);

  /** May return, for all we know. */
  static final ExitSummary UNKNOWN = returning(null);

  static ExitSummary returning(@Nullable EvidenceChain trail) {
    return new ExitSummary(true, null, false, trail);
  }

  static ExitSummary throwing(ClassInfo thrown, @Nullable EvidenceChain trail) {
    return new ExitSummary(false, thrown, false, trail);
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
    boolean keepTrail = trail != null && (thrown != null || other.thrown == null);
    return new ExitSummary(
        false,
        common(thrown, other.thrown, hierarchy),
        halts || other.halts,
        keepTrail ? trail : other.trail);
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
