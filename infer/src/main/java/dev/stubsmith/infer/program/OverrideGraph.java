package dev.stubsmith.infer.program;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The override relation over the whole program, with bridges seen through. It includes a method
 * that implements an interface only because a subclass inherits it and adds that interface. {@link
 * Hierarchy#overridden} is the part that one declaration shows by itself. Thread-safe.
 */
public final class OverrideGraph {
  private static final int MAX_LIBRARY_SUBTYPES = 64;

  private final Hierarchy hierarchy;
  private final Subtypes subtypes;
  private final Map<MethodInfo, List<MethodInfo>> overridden = new ConcurrentHashMap<>();
  private final Map<MethodInfo, List<MethodInfo>> inputOverriders = new ConcurrentHashMap<>();
  private final Map<ClassInfo, List<ClassInfo>> inputsBelow = new HashMap<>();

  public OverrideGraph(Program program, Hierarchy hierarchy, Subtypes subtypes) {
    this.hierarchy = hierarchy;
    this.subtypes = subtypes;
    for (ClassInfo input : program.inputs()) {
      for (ClassInfo parent : hierarchy.supertypes(input)) {
        inputsBelow.computeIfAbsent(parent, key -> new ArrayList<>()).add(input);
      }
    }
  }

  /**
   * Whether so many library classes may override the method that loading them is not worthwhile.
   */
  public boolean hasTooManyOverriders(MethodInfo method) {
    return method.isVirtual()
        && !method.owner().isFinal()
        && subtypes.exceed(method.owner(), MAX_LIBRARY_SUBTYPES);
  }

  /** The methods that this one overrides, in its own class or in a subclass. */
  public List<MethodInfo> overridden(MethodInfo method) {
    return method.isVirtual()
        ? overridden.computeIfAbsent(method, this::findOverridden)
        : List.of();
  }

  /** The methods that override this one, abstract ones too. This may index the libraries. */
  public List<MethodInfo> overriders(MethodInfo method) {
    return method.isOverridable() ? overridersIn(subtypes.of(method.owner()), method) : List.of();
  }

  /** The input classes that are the type or a subtype. This indexes no library. */
  public List<ClassInfo> inputSubtypes(ClassInfo type) {
    return inputsBelow.getOrDefault(type, List.of());
  }

  /** The overriders that the inputs declare. This indexes no library. */
  public List<MethodInfo> inputOverriders(MethodInfo method) {
    return method.isOverridable()
        ? inputOverriders.computeIfAbsent(
            method,
            key ->
                overridersIn(inputSubtypes(method.owner()), method).stream()
                    .filter(found -> found.owner().isInput())
                    .sorted()
                    .toList())
        : List.of();
  }

  private List<MethodInfo> findOverridden(MethodInfo method) {
    Set<MethodInfo> found = new LinkedHashSet<>(hierarchy.overridden(method));
    // Every class of the libraries inherits from Object, and loading them all would tell no more.
    boolean isRoot = method.owner().name().equals(Hierarchy.OBJECT);
    for (ClassInfo type : isRoot ? inputSubtypes(method.owner()) : subtypes.of(method.owner())) {
      for (ClassInfo parent : hierarchy.supertypes(type)) {
        for (MethodInfo other : parent.methods(method.name())) {
          if (other.isVirtual()
              && !other.isSynthetic()
              && !other.equals(method)
              && method.equals(select(type, other))) {
            found.add(other);
          }
        }
      }
    }
    return List.copyOf(found);
  }

  private List<MethodInfo> overridersIn(List<ClassInfo> receivers, MethodInfo method) {
    return receivers.stream()
        .map(type -> select(type, method))
        .filter(found -> !found.equals(method))
        .distinct()
        .toList();
  }

  private MethodInfo select(ClassInfo receiver, MethodInfo declared) {
    return hierarchy.unbridged(
        Objects.requireNonNullElse(hierarchy.select(receiver, declared), declared));
  }
}
