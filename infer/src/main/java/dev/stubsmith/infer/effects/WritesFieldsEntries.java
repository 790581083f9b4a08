package dev.stubsmith.infer.effects;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.effects.contract.BytecodeEntryRules;
import dev.stubsmith.infer.effects.heap.EffectSummary;
import dev.stubsmith.infer.effects.heap.HeapLocation;
import dev.stubsmith.infer.effects.heap.HeapLocation.FieldLocation;
import dev.stubsmith.infer.fact.Reason;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.ClassOrigin;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.semantics.KnownAnnotation;
import dev.stubsmith.stubs.semantics.WriteEntry;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;

/** Puts a method's writes into a {@code @WritesFields} list that is within {@code --max-fields}. */
final class WritesFieldsEntries {
  private final Hierarchy hierarchy;
  private final int limit;
  private final BytecodeEntryRules rules;

  WritesFieldsEntries(AnalysisContext context) {
    this.hierarchy = context.hierarchy();
    this.rules = new BytecodeEntryRules(hierarchy);
    this.limit = context.options().maxFields();
  }

  EffectAnnotationResult express(MethodInfo method, EffectSummary bound) {
    Set<HeapLocation> entries = new LinkedHashSet<>();
    bound.writes().keySet().forEach(cell -> entries.addAll(entriesFor(cell.location())));
    if (entries.contains(HeapLocation.JdkState.ANY)) {
      mergeJdkState(entries);
    }
    removeCovered(entries);
    if (entries.size() > limit && entries.stream().filter(BytecodeEntryRules::isJdks).count() > 1) {
      mergeJdkState(entries);
    }
    while (entries.size() > limit) {
      ClassInfo busiest = busiestClass(entries, method.owner());
      if (busiest == null) {
        String summary =
            "it writes more than --max-fields allows ("
                + limit
                + "): "
                + String.join(", ", texts(entries, method.owner()));
        return new EffectAnnotationResult.Withheld(Reason.of(summary));
      }
      entries.add(new HeapLocation.TypeState(busiest, false));
      removeCovered(entries);
    }
    Set<HeapLocation> stable = new LinkedHashSet<>();
    for (HeapLocation entry : entries) {
      ClassInfo local = localClassNamedBy(entry, method.owner());
      ClassInfo parent = local == null ? null : nameableSupertype(local);
      if (local != null && parent == null) {
        return new EffectAnnotationResult.Withheld(
            Reason.of(
                "it writes a field of " + local + ", a name that changes with the code around it"));
      }
      stable.add(parent == null ? entry : new HeapLocation.TypeState(parent, false));
    }
    return new EffectAnnotationResult.Expressed(
        Annotation.of(KnownAnnotation.WRITES_FIELDS.type(), texts(stable, method.owner())));
  }

  /** The local or anonymous class that an entry would name by javac's number for it, if any. */
  private static @Nullable ClassInfo localClassNamedBy(HeapLocation entry, ClassInfo scope) {
    ClassInfo named =
        entry instanceof FieldLocation one && !one.field().owner().equals(scope)
            ? one.field().owner()
            : entry instanceof HeapLocation.TypeState state ? state.type() : null;
    return named != null && named.canonicalName() == null ? named : null;
  }

  private @Nullable ClassInfo nameableSupertype(ClassInfo local) {
    return hierarchy.supertypes(local).stream()
        .filter(
            type ->
                type.canonicalName() != null
                    && !type.name().equals(Hierarchy.OBJECT)
                    && !isHiddenInJdk(type))
        .findFirst()
        .orElse(null);
  }

  /** A library's private fields are not named: they change from version to version. */
  private static Set<? extends HeapLocation> entriesFor(HeapLocation location) {
    if (location instanceof HeapLocation.JdkState || isUnnameableInJdk(location)) {
      return Set.of(HeapLocation.JdkState.ANY);
    }
    if (location instanceof HeapLocation.ArrayElements elements) {
      return elements.kinds();
    }
    if (location instanceof HeapLocation.TypeState state) {
      return Set.of(new HeapLocation.TypeState(state.type(), false));
    }
    boolean internal =
        location instanceof FieldLocation named
            && !named.field().isStatic()
            && isInternal(named.field());
    return Set.of(
        internal
            ? new HeapLocation.TypeState(((FieldLocation) location).field().owner(), false)
            : location);
  }

  private static boolean isUnnameableInJdk(HeapLocation location) {
    if (location instanceof HeapLocation.FieldLocation named) {
      return BytecodeEntryRules.isJdkInternal(named.field())
          && (named.field().isStatic() || isHiddenInJdk(named.field().owner()));
    }
    return location instanceof HeapLocation.TypeState state && isHiddenInJdk(state.type());
  }

  private static boolean isHiddenInJdk(ClassInfo type) {
    return type.origin().isJdk()
        && !(type.has(Opcodes.ACC_PUBLIC) && type.name().startsWith("java"));
  }

  static boolean isInternal(FieldInfo field) {
    return field.owner().origin() != ClassOrigin.PROJECT
        && !field.has(Opcodes.ACC_PUBLIC | Opcodes.ACC_PROTECTED);
  }

  /** For entries that stand for writes. A JDK type's wildcard that shortens a list covers more. */
  private static void mergeJdkState(Set<HeapLocation> entries) {
    entries.removeIf(BytecodeEntryRules::isJdks);
    entries.add(HeapLocation.JdkState.ANY);
  }

  private void removeCovered(Set<HeapLocation> entries) {
    List<HeapLocation> states =
        entries.stream().filter(HeapLocation.TypeState.class::isInstance).toList();
    // A static stays listed: T.* covers it, but readers take that to be about objects.
    entries.removeIf(
        entry ->
            !(entry instanceof FieldLocation named && named.field().isStatic())
                && states.stream()
                    .anyMatch(state -> !state.equals(entry) && rules.cover(List.of(state), entry)));
  }

  /**
   * The class whose wildcard would replace the most instance fields, if one would replace several.
   * One that the method's own class is no subtype of comes first, since callers mostly check their
   * own fields.
   */
  private @Nullable ClassInfo busiestClass(Set<HeapLocation> entries, ClassInfo own) {
    Map<ClassInfo, Integer> counts = new TreeMap<>();
    for (HeapLocation entry : entries) {
      if (entry instanceof FieldLocation named && !named.field().isStatic()) {
        for (ClassInfo type : hierarchy.supertypes(named.field().owner())) {
          if (!type.isInterface()
              && !type.name().equals(Hierarchy.OBJECT)
              && !isHiddenInJdk(type)) {
            counts.merge(type, 1, Integer::sum);
          }
        }
      }
    }
    return counts.keySet().stream()
        .filter(type -> counts.getOrDefault(type, 0) > 1)
        .max(
            Comparator.comparing(
                    (ClassInfo type) ->
                        !hierarchy.isSubtype(own, type.name())
                            && !hierarchy.isSubtype(type, own.name()))
                .thenComparing(type -> counts.getOrDefault(type, 0))
                .thenComparing(type -> hierarchy.supertypes(type).size()))
        .orElse(null);
  }

  BytecodeEntryRules rules() {
    return rules;
  }

  private List<String> texts(Set<HeapLocation> entries, ClassInfo scope) {
    return entries.stream().map(entry -> text(entry, scope)).sorted().toList();
  }

  private String text(HeapLocation entry, ClassInfo scope) {
    if (entry instanceof HeapLocation.JdkState) {
      return WriteEntry.JdkFields.TEXT;
    }
    if (entry instanceof FieldLocation named) {
      FieldInfo field = named.field();
      boolean inScope =
          field.equals(hierarchy.field(scope, field.name())) && isInheritedBy(scope, field);
      return inScope ? field.name() : nameOf(field.owner()) + "." + field.name();
    }
    return entry instanceof HeapLocation.TypeState state
        ? nameOf(state.type()) + ".*"
        : entry.toString();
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
