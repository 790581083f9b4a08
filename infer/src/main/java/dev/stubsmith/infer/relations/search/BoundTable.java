package dev.stubsmith.infer.relations.search;

import dev.stubsmith.infer.relations.bound.Bound;
import dev.stubsmith.infer.relations.bound.BoundTarget;
import dev.stubsmith.infer.relations.bound.DeclaredBounds;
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
 * The candidate set of {@link HoudiniSearch}: every bound considered so far, and whether it has
 * failed. A bound is assumed until it fails; a declared one is assumed regardless. Threads may read
 * the table together, between the rounds that change it.
 */
public final class BoundTable {
  private static final class BoundStatus {
    final @Nullable AssertionSite triedFor;
    final List<Bound> dependents = new ArrayList<>(0);
    @Nullable BoundFailure failure;

    BoundStatus(@Nullable AssertionSite triedFor) {
      this.triedFor = triedFor;
    }
  }

  private final DeclaredBounds written;
  private final Map<Bound, BoundStatus> entries = new LinkedHashMap<>();
  private final Map<Object, List<Bound>> inForce = new HashMap<>();
  private final Map<BoundTarget, Integer> attempts = new HashMap<>();

  BoundTable(DeclaredBounds written) {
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
    BoundStatus entry = entries.get(bound);
    return entry != null && entry.failure == null;
  }

  public @Nullable BoundFailure failure(Bound bound) {
    BoundStatus entry = entries.get(bound);
    return entry == null ? null : entry.failure;
  }

  /** The goal that the bound was first abduced for. */
  public @Nullable AssertionSite triedFor(Bound bound) {
    BoundStatus entry = entries.get(bound);
    return entry == null ? null : entry.triedFor;
  }

  int attempts(BoundTarget slot) {
    return attempts.getOrDefault(slot, 0);
  }

  void add(Bound bound, @Nullable AssertionSite triedFor) {
    entries.put(bound, new BoundStatus(triedFor));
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
  List<Bound> fail(Bound bound, BoundFailure failure) {
    List<Bound> withdrawn = new ArrayList<>();
    Deque<Map.Entry<Bound, BoundFailure>> pending =
        new ArrayDeque<>(List.of(Map.entry(bound, failure)));
    while (!pending.isEmpty()) {
      Map.Entry<Bound, BoundFailure> next = pending.remove();
      Bound failed = next.getKey();
      BoundStatus entry = entries.get(failed);
      if (entry != null && entry.failure == null) {
        entry.failure = next.getValue();
        entry.dependents.forEach(
            dependent -> pending.add(Map.entry(dependent, new BoundFailure.Relative(failed))));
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
