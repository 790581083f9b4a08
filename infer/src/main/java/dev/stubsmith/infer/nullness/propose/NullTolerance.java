package dev.stubsmith.infer.nullness.propose;

import dev.stubsmith.infer.nullness.guard.LibraryGuards;
import dev.stubsmith.infer.nullness.model.NullSlot;
import dev.stubsmith.infer.nullness.model.NullSlot.ElementSlot;
import dev.stubsmith.infer.nullness.model.NullSlot.FieldSlot;
import dev.stubsmith.infer.nullness.model.NullSlot.MethodSlot;
import dev.stubsmith.infer.nullness.model.SlotQualifiers;
import dev.stubsmith.infer.nullness.propose.NullEvent.EventKind;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;

/**
 * Which slots the code is prepared to find null in, as a greatest fixed point. A slot refuses null
 * when its unguarded uses outweigh the tests of it, and passing it on to a slot that refuses is
 * such a use. A null stops at the first slot that refuses it, which leaves one warning near its
 * source.
 */
final class NullTolerance {
  /**
   * How many unguarded uses one test of a field or result, or of an array's element, makes up for.
   */
  private static final int USES_PER_TEST = 2;

  private static final int USES_PER_ELEMENT_TEST = 3;

  private final NullFlowGraph graph;
  private final SlotQualifiers qualifiers;
  private final LibraryGuards libraries;
  private final Set<NullSlot> refusing = new HashSet<>();
  private final Map<NullSlot, List<NullEvent>> tests = new HashMap<>();

  /** {@code open} tells the slots whose qualifier is ours to choose. */
  NullTolerance(
      NullFlowGraph graph,
      SlotQualifiers qualifiers,
      LibraryGuards libraries,
      Predicate<NullSlot> open) {
    this.graph = graph;
    this.qualifiers = qualifiers;
    this.libraries = libraries;
    Set<NullSlot> pending = new LinkedHashSet<>(graph.slots());
    while (!pending.isEmpty()) {
      NullSlot slot = pending.iterator().next();
      pending.remove(slot);
      if (!refusing.contains(slot)
          && (open.test(slot) ? isOutweighed(slot) : !isDeclaredTolerant(slot))) {
        refusing.add(slot);
        graph.inflows(slot).forEach(flow -> pending.add(flow.slot()));
      }
    }
  }

  boolean accepts(NullSlot slot) {
    return !refusing.contains(slot);
  }

  private boolean isDeclaredTolerant(NullSlot slot) {
    return qualifiers.of(slot).allowsNull()
        || (slot instanceof MethodSlot place
            && !place.isResult()
            && !slot.owner().isInput()
            && libraries.tolerates(place.method(), place.argument()));
  }

  /** The uses that would get a warning if the slot were nullable. */
  List<NullEvent> unguardedUses(NullSlot slot) {
    List<NullEvent> uses = graph.events(slot, EventKind.DEREFERENCED);
    for (NullEvent flow : graph.outflows(slot)) {
      NullSlot sink = Objects.requireNonNull(flow.into());
      // What a library's method returns is not ours to change, and costs just one warning.

      if (refusing.contains(sink)
          && !(flow.kind() == EventKind.OVERRIDES && !sink.owner().isInput())) {
        uses.add(flow);
      }
    }
    return uses;
  }

  /** The tests of the slot, also through its getters and in lambdas. */
  List<NullEvent> tests(NullSlot slot) {
    List<NullEvent> known = tests.get(slot);
    if (known == null) {
      known = new ArrayList<>();
      List<NullSlot> copies = new ArrayList<>(List.of(slot));
      for (int i = 0; i < copies.size(); i++) {
        known.addAll(graph.events(copies.get(i), EventKind.TESTED));
        for (NullEvent flow : graph.outflows(copies.get(i))) {
          NullSlot sink = Objects.requireNonNull(flow.into());
          if (isCopy(flow, sink) && !copies.contains(sink)) {
            copies.add(sink);
          }
        }
      }
      tests.put(slot, known);
    }
    return known;
  }

  /** How often the slot's value is tested for null, whatever the test was meant for. */
  private int guardCount(NullSlot slot) {
    return tests(slot).size() + graph.events(slot, EventKind.GUARDED).size();
  }

  /** On how many lines the slot is used unguarded. */
  int unguardedLines(NullSlot slot) {
    return (int)
        unguardedUses(slot).stream()
            .map(use -> List.of(use.site().method(), use.site().method().line(use.site().index())))
            .distinct()
            .count();
  }

  /** Whether the sink gets its value from nowhere else. */
  private boolean isCopy(NullEvent flow, NullSlot sink) {
    boolean passesOn =
        !sink.isInSource()
            || (sink instanceof MethodSlot place
                && place.isResult()
                && !(flow.slot() instanceof MethodSlot from && !from.isResult()));
    return passesOn
        && sink.owner().isInput()
        && graph.events(sink, EventKind.NULL_STORED).isEmpty()
        && graph.inflows(sink).stream().allMatch(other -> other.slot().equals(flow.slot()));
  }

  private boolean isOutweighed(NullSlot slot) {
    int uses = unguardedLines(slot);
    int guards = guardCount(slot);
    int rejections = graph.events(slot, EventKind.REJECTED).size();
    int nulls = graph.events(slot, EventKind.NULL_STORED).size();
    int dereferences = graph.events(slot, EventKind.DEREFERENCED).size();
    if (slot instanceof MethodSlot place && !place.isResult()) {
      long tolerantOverriders =
          graph.outflows(slot).stream()
              .filter(flow -> flow.kind() == EventKind.OVERRIDES)
              .map(flow -> Objects.requireNonNull(flow.into()))
              .filter(overrider -> accepts(overrider) && guardCount(overrider) > 0)
              .count();
      return dereferences > 0
          || (guards == 0 && rejections > 0)
          || uses > guards + nulls + tolerantOverriders;
    }
    if (slot instanceof ElementSlot) {
      return uses > USES_PER_ELEMENT_TEST * guards;
    }
    if (slot instanceof FieldSlot) {
      // Each of several assignments of null would get a warning of its own.
      return uses > USES_PER_TEST * (guards + rejections) + (nulls > 1 ? nulls : 0);
    }
    // A nullable result also removes a warning at each return of null.
    return (guards + rejections == 0 && dereferences > 1)
        || uses > 1 + nulls + USES_PER_TEST * (guards + rejections);
  }
}
