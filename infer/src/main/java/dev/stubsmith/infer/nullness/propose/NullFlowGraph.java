package dev.stubsmith.infer.nullness.propose;

import dev.stubsmith.infer.nullness.model.NullSlot;
import dev.stubsmith.infer.nullness.propose.NullEvent.EventKind;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The value-flow graph between slots, with all that the inputs do with each slot's value. */
final class NullFlowGraph {
  private final Map<NullSlot, List<NullEvent>> bySlot = new LinkedHashMap<>();
  private final Map<NullSlot, List<NullEvent>> inflows = new HashMap<>();

  NullFlowGraph(List<NullEvent> events) {
    for (NullEvent event : events) {
      bySlot.computeIfAbsent(event.slot(), slot -> new ArrayList<>()).add(event);
      if (event.into() != null) {
        bySlot.computeIfAbsent(event.into(), slot -> new ArrayList<>());
        inflows.computeIfAbsent(event.into(), slot -> new ArrayList<>()).add(event);
      }
    }
  }

  /** The slots that some event names, in the order of the code. */
  Set<NullSlot> slots() {
    return bySlot.keySet();
  }

  List<NullEvent> events(NullSlot slot, EventKind kind) {
    List<NullEvent> found = new ArrayList<>();
    for (NullEvent event : bySlot.getOrDefault(slot, List.of())) {
      if (event.kind() == kind) {
        found.add(event);
      }
    }
    return found;
  }

  /** The flows from this slot into others, by the code or by overriding. */
  List<NullEvent> outflows(NullSlot slot) {
    return bySlot.getOrDefault(slot, List.of()).stream()
        .filter(event -> event.into() != null)
        .toList();
  }

  /** The flows from other slots into this one. */
  List<NullEvent> inflows(NullSlot slot) {
    return inflows.getOrDefault(slot, List.of());
  }
}
