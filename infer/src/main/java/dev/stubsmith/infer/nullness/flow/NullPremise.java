package dev.stubsmith.infer.nullness.flow;

import dev.stubsmith.infer.flow.ValueOrigins;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.claim.Claim;
import java.util.LinkedHashSet;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One of the conditions under which a value is not null. A value carries a set of them, so the
 * empty set means certainly not null, and the join is union. Each client decides which it accepts.
 */
public sealed interface NullPremise {
  /** What an origin produces is not null; origins are those of {@link ValueOrigins}. */
  record ProducedBy(int origin) implements NullPremise {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof ProducedBy that && origin == that.origin;
    }

    @Override
    public int hashCode() {
      return origin;
    }
  }

  /** A field of {@code this}, or a static one, was not null when the method was called. */
  record OnEntry(FieldInfo field) implements NullPremise {}

  /** A callee keeps its postcondition. */
  record EnsuredBy(Postcondition postcondition) implements NullPremise {}

  /** The checker is told of a bound on a callee's writes. */
  record SparedBy(Claim bound) implements NullPremise {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof SparedBy that && Objects.equals(bound, that.bound);
    }

    @Override
    public int hashCode() {
      return bound.member().hashCode();
    }
  }

  /** The field is never set back to null. */
  record StaysNonNull(FieldInfo field) implements NullPremise {}

  /** The method gives the same result as when it was last called. */
  record RepeatedCall(MethodInfo method) implements NullPremise {}

  /** Always true: the instruction tested or assigned the value. It is kept as evidence. */
  record EstablishedAt(int index) implements NullPremise {}

  /** What happened to a refinement on some path. */
  enum RefinementState implements NullPremise {
    /** There may be none, so the declared type counts too. */
    ABSENT,
    /** It stems from an earlier dereference, not from a guard. */
    DEREFERENCED,
    /** The checker rightly keeps it, by the field's declared type, but we have no proof. */
    ASSUMED,
    /** The checker may keep it, though the value may have changed. */
    OVERWRITTEN
  }

  /** Whether a checker has the refinement only because of an annotation that we may write. */
  default boolean isFromAnnotation() {
    return this instanceof EnsuredBy || this instanceof OnEntry || this instanceof RepeatedCall;
  }

  /** The premises of both, in a stable order; {@code one} itself if the other adds nothing. */
  @SuppressWarnings("ReferenceEquality") // Most paths pass a set on unchanged.
  static Set<NullPremise> union(Set<NullPremise> one, Set<NullPremise> other) {
    if (one == other || other.isEmpty() || one.containsAll(other)) {
      return one;
    }
    Set<NullPremise> both = new LinkedHashSet<>(one);
    both.addAll(other);
    return both;
  }
}
