package dev.stubsmith.infer.flow;

import dev.stubsmith.common.Workers;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.program.Program;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.MethodInsnNode;

/** An index of the inputs' calls and field writes, by the member that they name. */
public final class UseIndex {
  private final Hierarchy hierarchy;
  private final Map<MethodInfo, List<InstructionSite>> calls = new LinkedHashMap<>();
  private final Map<FieldInfo, List<InstructionSite>> writes = new HashMap<>();
  private final Map<String, List<MethodInfo>> calleesByName;

  private record MemberUse(
      InstructionSite site, @Nullable MethodInfo callee, @Nullable FieldInfo written) {}

  public UseIndex(Program program, Hierarchy hierarchy, Workers workers) {
    this.hierarchy = hierarchy;
    for (MemberUse use : workers.flatMap(program.inputMethods(), this::scan)) {
      if (use.callee() != null) {
        calls.computeIfAbsent(use.callee(), key -> new ArrayList<>()).add(use.site());
      } else if (use.written() != null) {
        writes.computeIfAbsent(use.written(), key -> new ArrayList<>()).add(use.site());
      }
    }
    calleesByName = calls.keySet().stream().collect(Collectors.groupingBy(MethodInfo::name));
  }

  private List<MemberUse> scan(MethodInfo method) {
    List<MemberUse> uses = new ArrayList<>();
    InsnList instructions = method.body().instructions;
    for (int i = 0; i < instructions.size(); i++) {
      AbstractInsnNode insn = instructions.get(i);
      if (insn instanceof MethodInsnNode call) {
        uses.add(new MemberUse(new InstructionSite(method, i), hierarchy.resolve(call), null));
      } else if (insn.getOpcode() == Opcodes.PUTFIELD || insn.getOpcode() == Opcodes.PUTSTATIC) {
        uses.add(
            new MemberUse(
                new InstructionSite(method, i), null, hierarchy.resolve((FieldInsnNode) insn)));
      }
    }
    return uses;
  }

  /**
   * The calls that name this very declaration. A method reference is a call in its lambda class.
   */
  public List<InstructionSite> callsNaming(MethodInfo method) {
    return calls.getOrDefault(method, List.of());
  }

  /** The declarations of that name which the inputs' calls name. */
  public List<MethodInfo> calleesNamed(String name) {
    return calleesByName.getOrDefault(name, List.of());
  }

  /** The instructions that assign a field. */
  public List<InstructionSite> writesOf(FieldInfo field) {
    return writes.getOrDefault(field, List.of());
  }

  /** The library and JDK declarations that the inputs' calls name, less bridges, sorted. */
  public List<MethodInfo> libraryCallees() {
    return calls.keySet().stream()
        .map(hierarchy::unbridged)
        .filter(method -> !method.owner().isInput())
        .distinct()
        .sorted()
        .toList();
  }
}
