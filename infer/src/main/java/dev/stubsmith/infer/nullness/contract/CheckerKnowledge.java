package dev.stubsmith.infer.nullness.contract;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.nullness.flow.MethodNullness;
import dev.stubsmith.infer.nullness.guard.LibraryGuards;
import dev.stubsmith.infer.nullness.guard.NonNullResults;
import dev.stubsmith.infer.nullness.guard.ThrowingCalls;
import dev.stubsmith.infer.nullness.initialization.ConstructorHelpers;
import dev.stubsmith.infer.nullness.model.CalleeWrites;
import dev.stubsmith.infer.nullness.model.NullQualifier;
import dev.stubsmith.infer.nullness.model.NullSlot;
import dev.stubsmith.infer.nullness.model.SlotQualifiers;
import dev.stubsmith.infer.nullness.model.SlotResolver;
import dev.stubsmith.infer.nullness.purity.PureMethods;
import dev.stubsmith.infer.program.MethodInfo;

/** All that is known before the contracts are inferred. */
public record CheckerKnowledge(
    AnalysisContext context,
    SlotQualifiers qualifiers,
    CalleeWrites writes,
    ThrowingCalls throwing,
    PureMethods pure,
    LibraryGuards libraries,
    NonNullResults results,
    ConstructorHelpers helpers) {
  public SlotResolver slots() {
    return new SlotResolver(context.hierarchy());
  }

  /** Whether what a checker verifies may be written without a proof. */
  public boolean proposes() {
    return context.options().isFor("nullness");
  }

  /**
   * Whether a slot is a library's parameter that we can prove to be nullable, and that is not
   * declared so.
   */
  boolean isTolerant(NullSlot slot) {
    return slot instanceof NullSlot.MethodSlot place
        && !place.isResult()
        && !slot.owner().isInput()
        && !slot.owner().origin().isJdk()
        && MethodNullness.isReference(slot.type())
        && place.target().parameter() >= 1
        && qualifiers.declared(slot) == NullQualifier.UNANNOTATED
        && !SlotQualifiers.isTypeVariable(slot)
        && libraries.tolerates(place.method(), place.argument());
  }

  /**
   * Whether a slot is the generic result of a library's null guard, which we can prove to be
   * non-null.
   */
  boolean isGuardedResult(NullSlot.MethodSlot slot) {
    MethodInfo method = slot.method();
    return slot.isResult()
        && !slot.owner().isInput()
        && !slot.owner().origin().isJdk()
        && SlotQualifiers.isTypeVariable(slot)
        && qualifiers.declared(slot) == NullQualifier.UNANNOTATED
        && !libraries.postconditions(method).isEmpty()
        && results.neverReturnsNull(method);
  }
}
