package dev.stubsmith.linear;

import java.util.ArrayList;
import org.jspecify.annotations.Nullable;

/**
 * The latest abstract state on each of some edges into a program point, sorted by source point so
 * that they are always joined in the same order.
 */
final class IncomingStates {
  /** {@code visit} numbers the visit to {@code source} that sent the state. */
  record IncomingState(int source, int visit, Polyhedron state) {}

  /** Most points have one edge, and few have many. */
  private final ArrayList<IncomingState> sorted = new ArrayList<>(0);

  boolean isEmpty() {
    return sorted.isEmpty();
  }

  int size() {
    return sorted.size();
  }

  IncomingState get(int index) {
    return sorted.get(index);
  }

  @Nullable IncomingState from(int source) {
    int index = search(source);
    return index < 0 ? null : sorted.get(index);
  }

  void put(IncomingState incoming) {
    int index = search(incoming.source);
    if (index < 0) {
      sorted.add(~index, incoming);
    } else {
      sorted.set(index, incoming);
    }
  }

  void remove(int source) {
    int index = search(source);
    if (index >= 0) {
      sorted.remove(index);
    }
  }

  void moveTo(IncomingStates other) {
    for (int i = 0; i < sorted.size(); i++) {
      other.put(sorted.get(i));
    }
    sorted.clear();
  }

  /** The index of an edge; or the complement of where it belongs, which is mostly the end. */
  private int search(int source) {
    int index = sorted.size() - 1;
    while (index >= 0 && sorted.get(index).source > source) {
      index--;
    }
    return index >= 0 && sorted.get(index).source == source ? index : ~(index + 1);
  }
}
