package dev.stubsmith.infer.nullness.propose;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.nullness.flow.MethodNullness;
import dev.stubsmith.infer.nullness.guard.LibraryGuards;
import dev.stubsmith.infer.nullness.model.NullQualifier;
import dev.stubsmith.infer.nullness.model.NullSlot;
import dev.stubsmith.infer.nullness.model.NullSlot.ElementSlot;
import dev.stubsmith.infer.nullness.model.NullSlot.FieldSlot;
import dev.stubsmith.infer.nullness.model.NullSlot.MethodSlot;
import dev.stubsmith.infer.nullness.model.SlotQualifiers;
import dev.stubsmith.infer.nullness.propose.NullEvent.EventKind;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;

/**
 * Chooses the slots to propose as nullable. Evidence seeds a slot, and null then spreads along the
 * {@link NullFlowGraph} through the slots that {@link NullTolerance} accepts.
 */
final class NullableInference {
  /**
   * Why a slot is nullable.
   *
   * @param previous the slot from which the null came, if it is no seed
   */
  record NullCause(NullEvent event, @Nullable NullSlot previous) {}

  private final AnalysisContext context;
  private final NullFlowGraph graph;
  private final SlotQualifiers qualifiers;
  private final AuthorChoices choices;
  private final NullTolerance tolerance;
  private final Map<NullSlot, Boolean> open = new HashMap<>();
  private final Map<NullSlot, NullCause> nullable = new LinkedHashMap<>();
  private final Deque<NullSlot> pending = new ArrayDeque<>();

  NullableInference(
      AnalysisContext context,
      NullFlowGraph graph,
      SlotQualifiers qualifiers,
      LibraryGuards libraries,
      AuthorChoices choices) {
    this.context = context;
    this.graph = graph;
    this.qualifiers = qualifiers;
    this.choices = choices;
    tolerance = new NullTolerance(graph, qualifiers, libraries, this::isOpen);
    // Nulls that really flow come first, since they make the better explanation.
    graph.slots().forEach(this::seedByNull);
    spread();
    graph.slots().forEach(this::seedByTest);
    spread();
    for (int known = 0; known != nullable.size(); spread()) {
      known = nullable.size();
      graph.slots().forEach(this::seedByUse);
    }
  }

  /** The nullable slots, also those that the compiler made up. */
  Map<NullSlot, NullCause> nullable() {
    return nullable;
  }

  NullTolerance tolerance() {
    return tolerance;
  }

  AuthorChoices choices() {
    return choices;
  }

  boolean isOpen(NullSlot slot) {
    return open.computeIfAbsent(
        slot,
        unused ->
            slot.owner().isInput()
                && qualifiers.of(slot) == NullQualifier.UNANNOTATED
                && MethodNullness.isReference(slot.type())
                && !slot.owner().has(Opcodes.ACC_ANNOTATION)
                && !(slot instanceof FieldSlot place && choices.isInjected(place.field()))
                && !(slot instanceof MethodSlot place
                    && place.member().name().equals("toString")
                    && place.member().descriptor().startsWith("()"))
                && !choices.isUnmarked(slot));
  }

  boolean isNullable(NullSlot slot) {
    NullQualifier declared = qualifiers.declared(slot);
    return nullable.containsKey(slot)
        || declared == NullQualifier.NULLABLE
        || declared == NullQualifier.MONOTONIC;
  }

  private void seedByNull(NullSlot slot) {
    if (isNullable(slot) && !nullable.containsKey(slot)) {
      pending.add(slot);
    }
    graph.events(slot, EventKind.NULL_STORED).forEach(event -> mark(slot, event, null));
    graph.events(slot, EventKind.LEFT_UNSET).forEach(event -> mark(slot, event, null));
    graph.events(slot, EventKind.UNIMPLEMENTED).forEach(event -> mark(slot, event, null));
  }

  /** A test for null shows that its author expected one, if it can come from somewhere. */
  private void seedByTest(NullSlot slot) {
    if (!isOpen(slot) || slot instanceof ElementSlot || choices.isDeliberatelyNonNull(slot)) {
      return;
    }
    List<NullEvent> tests = tolerance.tests(slot);
    if (!tests.isEmpty()
        && tolerance.unguardedLines(slot) <= tests.size()
        && hasUnseenSource(slot)) {
      mark(slot, tests.get(0), null);
    }
  }

  /** Whether the slot's values come from callers or implementations, of which there may be more. */
  private boolean hasUnseenSource(NullSlot slot) {
    if (slot instanceof MethodSlot place) {
      return !place.isResult() || place.method().isAbstract();
    }
    return !SlotQualifiers.isTypeVariable(slot)
        && graph.inflows(slot).stream()
            .anyMatch(
                in ->
                    in.slot() instanceof MethodSlot from
                        && !from.isResult()
                        && tolerance.accepts(from));
  }

  private boolean isInternal(MethodInfo method) {
    return !method.has(Opcodes.ACC_PUBLIC | Opcodes.ACC_PROTECTED)
        && !context.uses().callsNaming(method).isEmpty();
  }

  /** A parameter that is only handed on, to places that expect null, expects it too. */
  private void seedByUse(NullSlot slot) {
    if (!(slot instanceof MethodSlot place)
        || place.isResult()
        || nullable.containsKey(slot)
        || !isOpen(slot)
        || choices.isDeliberatelyNonNull(slot)) {
      return;
    }
    for (NullEvent flow : graph.outflows(slot)) {
      NullSlot sink = Objects.requireNonNull(flow.into());
      if (isNullable(sink)
          && tolerance.unguardedUses(slot).isEmpty()
          && handsOn(place, flow, sink)) {
        mark(slot, flow, sink);
      }
    }
  }

  private boolean handsOn(MethodSlot parameter, NullEvent flow, NullSlot sink) {
    MethodInfo method = parameter.method();
    if (flow.kind() == EventKind.OVERRIDES) {
      return true;
    }
    // All that an internal method is passed can be seen.
    if (isInternal(method)) {
      return false;
    }
    if (sink instanceof FieldSlot) {
      // The field is nullable for its tests alone, so the null that they expect must come in here.
      return graph.events(sink, EventKind.NULL_STORED).isEmpty()
          && graph.events(sink, EventKind.LEFT_UNSET).isEmpty()
          && graph.inflows(sink).stream().noneMatch(in -> isNullable(in.slot()));
    }
    if (!(sink instanceof MethodSlot callee) || callee.isResult()) {
      return false;
    }
    String type = parameter.type().getClassName();
    // Many methods tolerate a null that their callers never mean to pass. Those that count are an
    // overload, one that takes an opaque value, and an exception's constructor for its cause.
    return callee.owner().isInput()
        ? callee.method().name().equals(method.name()) || type.equals("java.lang.Object")
        : callee.method().isConstructor() && type.equals("java.lang.Throwable");
  }

  private void spread() {
    while (!pending.isEmpty()) {
      NullSlot slot = pending.remove();
      for (NullEvent flow : graph.outflows(slot)) {
        mark(Objects.requireNonNull(flow.into()), flow, slot);
      }
    }
  }

  private void mark(NullSlot slot, NullEvent event, @Nullable NullSlot previous) {
    if (!nullable.containsKey(slot)
        && isOpen(slot)
        && tolerance.accepts(slot)
        && !isForTypeArgument(slot, event)) {
      nullable.put(slot, new NullCause(event, previous));
      pending.add(slot);
    }
  }

  /**
   * Null is passed for a type variable by choosing its argument, and not by annotating the callee.
   */
  private boolean isForTypeArgument(NullSlot slot, NullEvent event) {
    return slot instanceof MethodSlot place
        && !place.isResult()
        && event.kind() != EventKind.OVERRIDES
        && SlotQualifiers.isTypeVariable(slot)
        && tolerance.tests(slot).isEmpty();
  }
}
