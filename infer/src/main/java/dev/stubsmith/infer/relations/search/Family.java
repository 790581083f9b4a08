package dev.stubsmith.infer.relations.search;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.flow.InstructionSite;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.objectweb.asm.Opcodes;

/** Who overrides and who calls the methods of the inputs, with bridges seen through. */
public final class Family {
  private static final int MAX_LIBRARY_SUBTYPES = 64;

  private final AnalysisContext context;
  private final Hierarchy hierarchy;
  private final Map<MethodInfo, List<MethodInfo>> parents = new ConcurrentHashMap<>();
  private final Map<MethodInfo, Boolean> called = new HashMap<>();

  Family(AnalysisContext context) {
    this.context = context;
    this.hierarchy = context.hierarchy();
  }

  /**
   * Whether so many library classes may override the method that loading them is not worthwhile.
   */
  boolean isTooLarge(MethodInfo method) {
    return method.isVirtual()
        && !method.owner().isFinal()
        && context.subtypes().exceed(method.owner(), MAX_LIBRARY_SUBTYPES);
  }

  /** What the method overrides, also in a subclass that inherits it and adds an interface. */
  List<MethodInfo> overridden(MethodInfo method) {
    return method.isVirtual() ? parents.computeIfAbsent(method, this::findOverridden) : List.of();
  }

  private List<MethodInfo> findOverridden(MethodInfo method) {
    Set<MethodInfo> found = new LinkedHashSet<>(hierarchy.overridden(method));
    for (ClassInfo type : context.subtypes().of(method.owner())) {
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

  List<MethodInfo> overriders(MethodInfo method) {
    Set<MethodInfo> found = new LinkedHashSet<>();
    for (ClassInfo type :
        method.isOverridable() ? context.subtypes().of(method.owner()) : List.<ClassInfo>of()) {
      found.add(select(type, method));
    }
    found.remove(method);
    return List.copyOf(found);
  }

  private MethodInfo select(ClassInfo receiver, MethodInfo declared) {
    return hierarchy.unbridged(
        Objects.requireNonNullElse(hierarchy.select(receiver, declared), declared));
  }

  /** The calls that a checker holds to this method's annotations. */
  public List<InstructionSite> calls(MethodInfo method) {
    List<InstructionSite> calls = new ArrayList<>();
    for (InstructionSite site : context.uses().callsNaming(method)) {
      boolean bridge =
          site.method().has(Opcodes.ACC_BRIDGE)
              && hierarchy.unbridged(site.method()).equals(method);
      calls.addAll(bridge ? context.uses().callsNaming(site.method()) : List.of(site));
    }
    return calls;
  }

  /** Whether anything calls the method, other than by way of the method itself. */
  synchronized boolean isCalled(MethodInfo method) {
    Boolean known = called.get(method);
    if (known != null) {
      return known;
    }
    // Backwards through the callers, until one is met that the method cannot have started.
    Map<MethodInfo, List<MethodInfo>> callees = new HashMap<>(Map.of(method, new ArrayList<>()));
    Deque<MethodInfo> pending = new ArrayDeque<>(List.of(method));
    MethodInfo root = null;
    while (root == null && !pending.isEmpty()) {
      MethodInfo callee = pending.pop();
      for (MethodInfo caller : callers(callee)) {
        if (callees.putIfAbsent(caller, new ArrayList<>()) == null) {
          pending.push(caller);
          root =
              root == null && (called.getOrDefault(caller, false) || isEntry(caller))
                  ? caller
                  : root;
        }
        Objects.requireNonNull(callees.get(caller)).add(callee);
      }
    }
    Set<MethodInfo> reached = reachable(root == null ? method : root, callees);
    boolean answer = root != null || !reached.containsAll(callees.keySet());
    reached.remove(root);
    reached.forEach(one -> called.put(one, answer));
    return answer;
  }

  private boolean isEntry(MethodInfo method) {
    return !hierarchy.overridden(method).isEmpty() || context.uses().callsNaming(method).isEmpty();
  }

  private Set<MethodInfo> callers(MethodInfo method) {
    Set<MethodInfo> callers = new LinkedHashSet<>();
    calls(method).forEach(site -> callers.add(site.method()));
    callers.addAll(hierarchy.overridden(method));
    return callers;
  }

  private static Set<MethodInfo> reachable(
      MethodInfo start, Map<MethodInfo, List<MethodInfo>> edges) {
    Set<MethodInfo> reached = new HashSet<>(Set.of(start));
    Deque<MethodInfo> pending = new ArrayDeque<>(reached);
    while (!pending.isEmpty()) {
      edges.getOrDefault(pending.remove(), List.of()).stream()
          .filter(reached::add)
          .forEach(pending::add);
    }
    return reached;
  }
}
