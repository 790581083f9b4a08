package dev.stubsmith.infer.effects.heap;

import dev.stubsmith.infer.effects.heap.AbstractObject.AccessPath;
import dev.stubsmith.infer.flow.EvidenceChain;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;

/**
 * The projection of a method's points-to graph onto what its callers can reach, widened to stay
 * small.
 */
final class SummaryProjection {
  private static final int MAX_OBJECTS_PER_LOCATION = 5;

  private final Map<AbstractObject, Map<HeapLocation, PointsToSet>> stores;
  private final UnaryOperator<AccessPath> deepen;
  private final Set<AbstractObject> seen = new HashSet<>();
  private final Deque<AbstractObject> pending = new ArrayDeque<>();

  SummaryProjection(
      Map<AbstractObject, Map<HeapLocation, PointsToSet>> stores,
      UnaryOperator<AccessPath> deepen) {
    this.stores = stores;
    this.deepen = deepen;
    for (AbstractObject object : stores.keySet()) {
      if (!(object instanceof AbstractObject.Allocated)) {
        pending.add(object);
      }
    }
  }

  /** The writes, with the objects blurred for each location that is written on many. */
  Map<HeapCell, EvidenceChain> writes(Map<HeapCell, EvidenceChain> writes) {
    if (writes.size() <= MAX_OBJECTS_PER_LOCATION) {
      return writes.isEmpty() ? Map.of() : writes;
    }
    Map<HeapLocation, Integer> objects = new HashMap<>();
    writes.keySet().forEach(cell -> objects.merge(cell.location(), 1, Integer::sum));
    Map<HeapCell, EvidenceChain> fewer = new LinkedHashMap<>();
    writes.forEach(
        (cell, evidence) -> {
          boolean many = objects.getOrDefault(cell.location(), 0) > MAX_OBJECTS_PER_LOCATION;
          fewer.putIfAbsent(
              many ? new HeapCell(blurred(cell.object()), cell.location()) : cell, evidence);
        });
    return fewer;
  }

  private AbstractObject blurred(AbstractObject object) {
    return object instanceof AccessPath path && path.staticRoot() == null
        ? deepen.apply(path)
        : AbstractObject.Any.OBJECT;
  }

  /** Notes that callers get hold of these objects, and returns them as callers see them. */
  PointsToSet visible(PointsToSet objects) {
    return objects.flatMap(
        object -> {
          if (object instanceof AbstractObject.Allocated && seen.add(object)) {
            pending.add(object);
          }
          return PointsToSet.of(anonymous(object));
        });
  }

  /** The stores into older objects, and into the new ones that are visible by now. */
  Map<HeapCell, PointsToSet> stores() {
    Map<HeapCell, PointsToSet> exported = new LinkedHashMap<>();
    while (!pending.isEmpty()) {
      AbstractObject object = pending.remove();
      stores
          .getOrDefault(object, Map.of())
          .forEach(
              (location, held) ->
                  exported.merge(
                      new HeapCell(anonymous(object), location),
                      visible(held),
                      PointsToSet::union));
    }
    return exported.isEmpty() ? Map.of() : exported;
  }

  private static AbstractObject anonymous(AbstractObject object) {
    return object instanceof AbstractObject.Allocated made
        ? made.at(AbstractObject.Allocated.IN_CALLEE)
        : object;
  }
}
