package dev.stubsmith.infer.relations.search;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.flow.InstructionSite;
import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.relations.bound.LambdaCaptures;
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
import org.objectweb.asm.Opcodes;

/** The callers of the inputs' methods, with bridges seen through. */
public final class CallerIndex {

  private final AnalysisContext context;
  private final Hierarchy hierarchy;

  private final Map<MethodInfo, Boolean> called = new HashMap<>();

  CallerIndex(AnalysisContext context) {
    this.context = context;
    this.hierarchy = context.hierarchy();
  }

  /** The calls that a checker holds to this method's annotations. */
  public List<InstructionSite> calls(MethodInfo method) {
    if (LambdaCaptures.isBody(method)) {
      return LambdaCaptures.creations(method);
    }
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
