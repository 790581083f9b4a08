package dev.stubsmith.infer.relations.search;

import dev.stubsmith.infer.relations.bound.Bound;
import dev.stubsmith.infer.relations.bound.Slot;
import dev.stubsmith.infer.relations.bound.WrittenBounds;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Every bound on the inputs that has been considered. One that has not failed is assumed; a written
 * one is assumed regardless. Threads may read it together, between the rounds that change it.
 */
public final class Ledger {
  private static final class Entry {
    final @Nullable Need wishedBy;
    final List<Bound> dependents = new ArrayList<>(0);
    @Nullable Failure failure;

    Entry(@Nullable Need wishedBy) {
      this.wishedBy = wishedBy;
    }
  }

  private final WrittenBounds written;
  private final Map<Bound, Entry> entries = new LinkedHashMap<>();
  private final Map<Object, List<Bound>> inForce = new HashMap<>();
  private final Map<Slot, Integer> attempts = new HashMap<>();

  Ledger(WrittenBounds written) {
    this.written = written;
  }

  /** The bounds that proofs assume of a method or field. */
  List<Bound> inForce(Object declaration) {
    List<Bound> bounds = inForce.get(declaration);
    return bounds != null ? bounds : written.on(declaration);
  }

  /** In the order in which they came up. */
  public Set<Bound> all() {
    return Collections.unmodifiableSet(entries.keySet());
  }

  public boolean isWritten(Bound bound) {
    return written.on(bound.slot().declaration()).contains(bound);
  }

  public boolean holds(Bound bound) {
    Entry entry = entries.get(bound);
    return entry != null && entry.failure == null;
  }

  public @Nullable Failure failure(Bound bound) {
    Entry entry = entries.get(bound);
    return entry == null ? null : entry.failure;
  }

  /** The goal for whose sake the bound was first tried. */
  public @Nullable Need wishedBy(Bound bound) {
    Entry entry = entries.get(bound);
    return entry == null ? null : entry.wishedBy;
  }

  int attempts(Slot slot) {
    return attempts.getOrDefault(slot, 0);
  }

  void add(Bound bound, @Nullable Need wishedBy) {
    entries.put(bound, new Entry(wishedBy));
    if (!isWritten(bound)) {
      attempts.merge(bound.slot(), 1, Integer::sum);
      inForce
          .computeIfAbsent(bound.slot().declaration(), key -> new ArrayList<>(written.on(key)))
          .add(bound);
    }
  }

  void failTogether(Bound bound, Bound dependent) {
    Objects.requireNonNull(entries.get(bound)).dependents.add(dependent);
  }

  /** Fails a bound and its dependents, and returns those that are no longer assumed. */
  List<Bound> fail(Bound bound, Failure failure) {
    List<Bound> withdrawn = new ArrayList<>();
    Deque<Map.Entry<Bound, Failure>> pending = new ArrayDeque<>(List.of(Map.entry(bound, failure)));
    while (!pending.isEmpty()) {
      Map.Entry<Bound, Failure> next = pending.remove();
      Bound failed = next.getKey();
      Entry entry = entries.get(failed);
      if (entry != null && entry.failure == null) {
        entry.failure = next.getValue();
        entry.dependents.forEach(
            dependent -> pending.add(Map.entry(dependent, new Failure.Relative(failed))));
        if (!isWritten(failed)) {
          Objects.requireNonNull(inForce.get(failed.slot().declaration())).remove(failed);
          withdrawn.add(failed);
        }
      }
    }
    return withdrawn;
  }

  /** Forgets the failures of the bounds that came up after the first {@code count}. */
  void forgetFailuresAfter(int count) {
    for (Bound bound : List.copyOf(entries.keySet()).subList(count, entries.size())) {
      if (!holds(bound)) {
        entries.remove(bound);
        attempts.merge(bound.slot(), -1, Integer::sum);
      }
    }
  }
}
