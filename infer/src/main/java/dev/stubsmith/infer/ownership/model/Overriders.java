package dev.stubsmith.infer.ownership.model;

import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.program.Program;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.objectweb.asm.Opcodes;

/**
 * The inputs' methods that override a given one, abstract ones too. The checker compares each with
 * the annotations of its parent. Unlike dispatch, this never indexes a library.
 */
public final class Overriders {
  private final Hierarchy hierarchy;
  private final Map<String, List<MethodInfo>> byName = new HashMap<>();
  private final Map<String, Map<MethodInfo, List<MethodInfo>>> byParent = new ConcurrentHashMap<>();

  Overriders(Program program, Hierarchy hierarchy) {
    this.hierarchy = hierarchy;
    for (MethodInfo method : program.inputMethods()) {
      if (method.isVirtual() && !method.has(Opcodes.ACC_BRIDGE)) {
        byName.computeIfAbsent(method.name(), name -> new ArrayList<>()).add(method);
      }
    }
  }

  public List<MethodInfo> of(MethodInfo method) {
    return method.isOverridable()
        ? byParent.computeIfAbsent(method.name(), this::index).getOrDefault(method, List.of())
        : List.of();
  }

  private Map<MethodInfo, List<MethodInfo>> index(String name) {
    Map<MethodInfo, List<MethodInfo>> index = new HashMap<>();
    for (MethodInfo method : byName.getOrDefault(name, List.of())) {
      for (MethodInfo parent : hierarchy.overridden(method)) {
        index.computeIfAbsent(parent, key -> new ArrayList<>()).add(method);
      }
    }
    return index;
  }
}
