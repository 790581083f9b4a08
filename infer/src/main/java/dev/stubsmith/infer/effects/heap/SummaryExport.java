package dev.stubsmith.infer.effects.heap;

import dev.stubsmith.infer.flow.Trail;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;

/** Cuts a method's heap down to what its callers can see, and keeps that small. */
final class SummaryExport {
  private static final int MAX_OBJECTS_PER_LOCATION = 5;

  private final Map<Ref, Map<Location, Refs>> stores;
  private final UnaryOperator<Ref.Reached> deepen;
  private final Set<Ref> seen = new HashSet<>();
  private final Deque<Ref> pending = new ArrayDeque<>();

  SummaryExport(Map<Ref, Map<Location, Refs>> stores, UnaryOperator<Ref.Reached> deepen) {
    this.stores = stores;
    this.deepen = deepen;
    for (Ref object : stores.keySet()) {
      if (!(object instanceof Ref.Made)) {
        pending.add(object);
      }
    }
  }

  /** The writes, with the objects blurred for each location that is written on many. */
  Map<Cell, Trail> writes(Map<Cell, Trail> writes) {
    if (writes.size() <= MAX_OBJECTS_PER_LOCATION) {
      return writes.isEmpty() ? Map.of() : writes;
    }
    Map<Location, Integer> objects = new HashMap<>();
    writes.keySet().forEach(cell -> objects.merge(cell.location(), 1, Integer::sum));
    Map<Cell, Trail> fewer = new LinkedHashMap<>();
    writes.forEach(
        (cell, trail) -> {
          boolean many = objects.getOrDefault(cell.location(), 0) > MAX_OBJECTS_PER_LOCATION;
          fewer.putIfAbsent(many ? new Cell(blurred(cell.object()), cell.location()) : cell, trail);
        });
    return fewer;
  }

  private Ref blurred(Ref object) {
    return object instanceof Ref.Reached path && path.staticRoot() == null
        ? deepen.apply(path)
        : Ref.Any.OBJECT;
  }

  /** Notes that callers get hold of these objects, and returns them as callers see them. */
  Refs visible(Refs objects) {
    return objects.flatMap(
        object -> {
          if (object instanceof Ref.Made && seen.add(object)) {
            pending.add(object);
          }
          return Refs.of(anonymous(object));
        });
  }

  /** The stores into older objects, and into the new ones that are visible by now. */
  Map<Cell, Refs> stores() {
    Map<Cell, Refs> exported = new LinkedHashMap<>();
    while (!pending.isEmpty()) {
      Ref object = pending.remove();
      stores
          .getOrDefault(object, Map.of())
          .forEach(
              (location, held) ->
                  exported.merge(
                      new Cell(anonymous(object), location), visible(held), Refs::union));
    }
    return exported.isEmpty() ? Map.of() : exported;
  }

  private static Ref anonymous(Ref object) {
    return object instanceof Ref.Made made ? made.at(Ref.Made.IN_CALLEE) : object;
  }
}
