package dev.stubsmith.infer.nullness.propose;

import dev.stubsmith.infer.fact.EvidenceStep;
import dev.stubsmith.infer.flow.InstructionSite;
import dev.stubsmith.infer.nullness.model.NullSlot;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Something that the code does with a slot's value, or puts into it. */
record NullEvent(EventKind kind, NullSlot slot, @Nullable NullSlot into, InstructionSite site) {
  /** What happens. */
  enum EventKind {
    /** The constant null is put into the slot. */
    NULL_STORED,
    /** The result overrides a nullable one, in a method that only throws. */
    UNIMPLEMENTED,
    /** A constructor or static initialiser ends without setting the field. */
    LEFT_UNSET,
    /** The value goes, unguarded, {@code into} another slot. */
    FLOWS,
    /**
     * Overriding makes the slot's qualifier a lower bound on that of the one that it goes {@code
     * into}.
     */
    OVERRIDES,
    /** The value is tested for null, and the code goes on if it is. */
    TESTED,
    /**
     * As {@code TESTED}, but the test may be meant for another value, or for something else than
     * null.
     */
    GUARDED,
    /** The value is tested for null only in order to throw. */
    REJECTED,
    /** The value is dereferenced unguarded. */
    DEREFERENCED
  }

  EvidenceStep step() {
    String action =
        switch (kind) {
          case NULL_STORED -> verb(slot, "null");
          case UNIMPLEMENTED -> "only throws, in place of a method whose result is nullable";
          case LEFT_UNSET -> "leaves " + slot + " unset";
          case FLOWS -> verb(Objects.requireNonNull(into), slot.toString());
          case OVERRIDES -> "overrides, so " + into + " must allow what " + slot + " does";
          case TESTED, GUARDED -> "tests " + slot + " for null";
          case REJECTED -> "throws if " + slot + " is null";
          case DEREFERENCED -> "dereferences " + slot + " unguarded";
        };
    return site.method().step(site.method().line(site.index()), action);
  }

  private static String verb(NullSlot sink, String value) {
    if (sink instanceof NullSlot.MethodSlot place) {
      return place.isResult() ? "returns " + value : "passes " + value + " as " + sink;
    }
    return "stores " + value + " in " + sink;
  }
}
