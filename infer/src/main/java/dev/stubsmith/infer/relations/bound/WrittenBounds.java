package dev.stubsmith.infer.relations.bound;

import dev.stubsmith.infer.contracts.Contracts;
import dev.stubsmith.infer.contracts.Declared;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.linear.index.Aspect;
import dev.stubsmith.linear.index.Meaning;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.claim.Member;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** The index annotations that members already have. Safe for several threads. */
public final class WrittenBounds {
  private record Entry(List<Reading> readings, List<Bound> bounds) {
    static final Entry NONE = new Entry(List.of(), List.of());
  }

  private final Contracts contracts;
  private final Names names;
  private final Map<Object, Entry> known = new ConcurrentHashMap<>();

  public WrittenBounds(Contracts contracts, Names names) {
    this.contracts = contracts;
    this.names = names;
  }

  /** The annotations of a {@link MethodInfo} or {@link FieldInfo}. */
  public List<Reading> readings(Object declaration) {
    return entry(declaration).readings;
  }

  /** The bounds on a {@link MethodInfo} or {@link FieldInfo}. */
  public List<Bound> on(Object declaration) {
    return entry(declaration).bounds;
  }

  /** A written bound that says at least as much, if there is one. */
  public Optional<Bound> implying(Bound bound) {
    List<Bound> written = on(bound.slot().declaration());
    return written.contains(bound)
        ? Optional.of(bound)
        : written.stream().filter(other -> other.implies(bound)).findFirst();
  }

  /** Whether another annotation stands where the bound's would go. */
  public boolean isTaken(Bound bound) {
    for (Reading reading : readings(bound.slot().declaration())) {
      // The Value Checker reads signs as ranges, so a range excludes them too.
      boolean range =
          bound.aspect() == Aspect.LOWER_BOUND && reading.aspects().contains(Aspect.VALUE);
      if (reading.claim().target().equals(bound.slot().target())
          && (range || reading.aspects().contains(bound.aspect()))) {
        return true;
      }
    }
    return false;
  }

  private Entry entry(Object declaration) {
    Entry entry = known.get(declaration);
    if (entry == null) {
      entry = read(declaration);
      known.put(declaration, entry);
    }
    return entry;
  }

  private Entry read(Object declaration) {
    MethodInfo method = declaration instanceof MethodInfo it ? it : null;
    if (method != null && method.isConstructor() && method.owner().canonicalName() == null) {
      // A local class's constructor has hidden arguments, so its parameters cannot be numbered.
      return Entry.NONE;
    }
    Set<Reading> readings = new LinkedHashSet<>();
    Set<Bound> bounds = new LinkedHashSet<>();
    for (Declared declared :
        method != null ? contracts.on(method) : contracts.on((FieldInfo) declaration)) {
      String type = declared.annotation().type();
      if (type.startsWith(Meaning.INDEX) || type.startsWith(Meaning.VALUE)) {
        Member member = method != null ? method.member() : ((FieldInfo) declaration).member();
        Reading reading =
            Reading.of(
                new Claim(member, declared.target(), declared.annotation()), declaration, names);
        if (reading != null) {
          readings.add(reading);
          bounds.addAll(reading.bounds());
        }
      }
    }
    return readings.isEmpty() ? Entry.NONE : new Entry(List.copyOf(readings), List.copyOf(bounds));
  }
}
