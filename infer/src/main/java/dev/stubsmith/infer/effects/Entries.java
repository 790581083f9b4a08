package dev.stubsmith.infer.effects;

import dev.stubsmith.infer.analysis.Context;
import dev.stubsmith.infer.effects.contract.EffectAnnotations;
import dev.stubsmith.infer.effects.heap.Location;
import dev.stubsmith.infer.effects.heap.Summary;
import dev.stubsmith.infer.fact.Reason;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.program.Origin;
import dev.stubsmith.stubs.claim.Annotation;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;

/** The entries of {@code @WritesFields}: which covers which, and how a bound is put into few. */
final class Entries {
  private final Hierarchy hierarchy;
  private final int limit;

  Entries(Context context) {
    this.hierarchy = context.hierarchy();
    this.limit = context.options().maxFields();
  }

  Wording word(MethodInfo method, Summary bound) {
    Set<Location> entries = new LinkedHashSet<>();
    bound.writes().keySet().forEach(cell -> entries.addAll(entriesFor(cell.location())));
    removeCovered(entries);
    while (entries.size() > limit) {
      ClassInfo busiest = busiestClass(entries);
      if (busiest == null) {
        String summary =
            "it writes more than --max-fields allows ("
                + limit
                + "): "
                + String.join(", ", texts(entries, method.owner()));
        return new Wording.Withheld(Reason.of(summary));
      }
      entries.add(new Location.State(busiest, false));
      removeCovered(entries);
    }
    return new Wording.Said(
        Annotation.of(EffectAnnotations.WRITES_FIELDS, texts(entries, method.owner())));
  }

  /** A library's private fields are not named: they change from version to version. */
  private static Set<? extends Location> entriesFor(Location location) {
    if (location instanceof Location.Elements elements) {
      return elements.kinds();
    }
    if (location instanceof Location.State state) {
      return Set.of(new Location.State(state.type(), false));
    }
    boolean internal =
        location instanceof Location.Field named
            && !named.field().isStatic()
            && isInternal(named.field());
    return Set.of(
        internal
            ? new Location.State(((Location.Field) location).field().owner(), false)
            : location);
  }

  static boolean isInternal(FieldInfo field) {
    return field.owner().origin() != Origin.PROJECT
        && !field.has(Opcodes.ACC_PUBLIC | Opcodes.ACC_PROTECTED);
  }

  private void removeCovered(Set<Location> entries) {
    List<Location> states = entries.stream().filter(Location.State.class::isInstance).toList();
    entries.removeIf(
        entry -> states.stream().anyMatch(state -> !state.equals(entry) && covers(state, entry)));
  }

  /** The class with the most instance fields listed, if one has several. */
  private static @Nullable ClassInfo busiestClass(Set<Location> entries) {
    Map<ClassInfo, Integer> counts = new TreeMap<>();
    for (Location entry : entries) {
      if (entry instanceof Location.Field named && !named.field().isStatic()) {
        counts.merge(named.field().owner(), 1, Integer::sum);
      }
    }
    return counts.entrySet().stream()
        .filter(count -> count.getValue() > 1)
        .max(Map.Entry.comparingByValue())
        .map(Map.Entry::getKey)
        .orElse(null);
  }

  /** Whether an entry allows for a write. */
  boolean covers(Location entry, Location written) {
    if (entry instanceof Location.State state) {
      ClassInfo owner =
          written instanceof Location.State other
              ? other.type()
              : written instanceof Location.Field named && !named.field().isStatic()
                  ? named.field().owner()
                  : null;
      return owner != null && hierarchy.isSubtype(owner, state.type().name());
    }
    return entry.equals(written);
  }

  /** Whether some of the entries allow for all that a write may be. */
  boolean cover(Collection<Location> entries, Location written) {
    Set<? extends Location> parts =
        written instanceof Location.Elements elements ? elements.kinds() : Set.of(written);
    return parts.stream().allMatch(part -> entries.stream().anyMatch(entry -> covers(entry, part)));
  }

  /** Whether a write may change a field. */
  boolean mayChange(Location written, FieldInfo field) {
    boolean inherited =
        written instanceof Location.State state
            && !field.isStatic()
            && hierarchy.isSubtype(state.type(), field.owner().name());
    return inherited || covers(written, new Location.Field(field));
  }

  private List<String> texts(Set<Location> entries, ClassInfo scope) {
    return entries.stream().map(entry -> text(entry, scope)).sorted().toList();
  }

  private String text(Location entry, ClassInfo scope) {
    if (entry instanceof Location.Field named) {
      FieldInfo field = named.field();
      boolean inScope =
          field.equals(hierarchy.field(scope, field.name())) && isInheritedBy(scope, field);
      return inScope ? field.name() : nameOf(field.owner()) + "." + field.name();
    }
    return entry instanceof Location.State state ? nameOf(state.type()) + ".*" : entry.toString();
  }

  private static boolean isInheritedBy(ClassInfo scope, FieldInfo field) {
    boolean nearby =
        !field.has(Opcodes.ACC_PRIVATE) && field.owner().packageName().equals(scope.packageName());
    return field.owner().equals(scope)
        || nearby
        || field.has(Opcodes.ACC_PUBLIC | Opcodes.ACC_PROTECTED);
  }

  private static String nameOf(ClassInfo type) {
    return Objects.requireNonNullElse(type.canonicalName(), type.binaryName());
  }
}
