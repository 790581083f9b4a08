package dev.stubsmith.infer.nullness.initialization;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.flow.InstructionSite;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.nullness.model.Initializers;
import dev.stubsmith.infer.nullness.model.SlotResolver;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The input methods that may run on an object before its constructor ends, because a constructor
 * calls them on {@code this}, directly or not; and the static ones that a static initialiser calls.
 */
public final class ConstructorHelpers {
  private final Map<MethodInfo, List<InstructionSite>> calls = new LinkedHashMap<>();

  public ConstructorHelpers(AnalysisContext context) {
    SlotResolver slots = new SlotResolver(context.hierarchy());
    Deque<MethodInfo> pending =
        new ArrayDeque<>(
            context.program().inputMethods().stream()
                .filter(method -> method.name().startsWith("<"))
                .toList());
    while (!pending.isEmpty()) {
      MethodInfo method = pending.remove();
      MethodFlow flow = context.flows().of(method);
      for (int index = 0; flow != null && index < flow.size(); index++) {
        MethodInfo callee = slots.callee(flow.insn(index));
        if (callee == null
            || !callee.owner().isInput()
            || callee.isConstructor()
            || callee.isSynthetic()
            || !(method.isStatic()
                ? callee.isStatic() && callee.owner().equals(method.owner())
                : Initializers.isOnThis(flow, index))) {
          continue;
        }
        for (MethodInfo target :
            Stream.concat(Stream.of(callee), context.overrides().inputOverriders(callee).stream())
                .toList()) {
          if (!calls.containsKey(target)) {
            pending.add(target);
          }
          calls
              .computeIfAbsent(target, key -> new ArrayList<>())
              .add(new InstructionSite(method, index));
        }
      }
    }
  }

  public boolean contains(MethodInfo method) {
    return calls.containsKey(method);
  }

  public Set<MethodInfo> all() {
    return calls.keySet();
  }

  /**
   * The calls, in initialisers and other helpers, that name a helper or a method that it overrides.
   */
  public List<InstructionSite> callsOf(MethodInfo helper) {
    return calls.getOrDefault(helper, List.of());
  }
}
