package dev.stubsmith.infer.relations.graph;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.flow.InstructionSite;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.flow.ValueOrigins;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * An escape analysis of the inputs' private, final arrays of integers. If such an array is only
 * ever indexed, or passed to the JDK's copying and filling methods, all its writes are known, and
 * so bounds on its elements can be proved. Immutable.
 */
public final class PrivateArrays {
  /**
   * What writes an array.
   *
   * @param stores the instructions that set elements; the value is the last operand
   * @param literal whether an initialiser sets every element, so that no default zero is read
   */
  public record ElementWrites(List<InstructionSite> stores, boolean literal) {}

  private static final Set<String> READERS =
      Set.of("binarySearch", "copyOf", "copyOfRange", "equals", "hashCode", "stream", "toString");

  private final AnalysisContext context;
  private final Map<FieldInfo, ElementWrites> confined = new TreeMap<>();
  private final IdentityHashMap<AbstractInsnNode, FieldInfo> stores = new IdentityHashMap<>();

  PrivateArrays(AnalysisContext context) {
    this.context = context;
    Map<FieldInfo, List<InstructionSite>> reads = new HashMap<>();
    for (InstructionSite read :
        context.collect(context.program().inputMethods(), PrivateArrays::arrayReads)) {
      FieldInfo field = context.hierarchy().resolve((FieldInsnNode) read.insn());
      if (field != null
          && field.owner().isInput()
          && field.isFinal()
          && field.has(Opcodes.ACC_PRIVATE)) {
        reads.computeIfAbsent(field, unused -> new ArrayList<>()).add(read);
      }
    }
    reads.forEach(this::analyse);
  }

  /** The arrays that do not escape. */
  public Map<FieldInfo, ElementWrites> confined() {
    return Collections.unmodifiableMap(confined);
  }

  /** The one of those arrays whose elements an instruction sets, if any. */
  @Nullable FieldInfo writtenBy(AbstractInsnNode insn) {
    return stores.get(insn);
  }

  private static List<InstructionSite> arrayReads(MethodInfo method) {
    List<InstructionSite> reads = new ArrayList<>(0);
    InsnList code = method.body().instructions;
    for (int index = 0; index < code.size(); index++) {
      if (code.get(index) instanceof FieldInsnNode access
          && !isPut(access)
          && access.desc.length() == 2
          && "BCSI".indexOf(access.desc.charAt(1)) >= 0) {
        reads.add(new InstructionSite(method, index));
      }
    }
    return reads;
  }

  private static boolean isPut(AbstractInsnNode insn) {
    return insn.getOpcode() == Opcodes.PUTFIELD || insn.getOpcode() == Opcodes.PUTSTATIC;
  }

  private void analyse(FieldInfo field, List<InstructionSite> reads) {
    List<InstructionSite> sets = new ArrayList<>();
    boolean literal = true;
    for (InstructionSite write : context.uses().writesOf(field)) {
      MethodFlow flow = context.flows().of(write.method());
      AbstractInsnNode array =
          flow == null || !flow.isReachable(write.index())
              ? null
              : flow.soleSource(flow.operand(write.index(), flow.operandCount(write.index()) - 1));
      if (flow == null
          || array == null
          || array.getOpcode() != Opcodes.NEWARRAY
          || !collectStores(flow, flow.indexOf(array), write.index(), sets)) {
        return;
      }
      literal &= isLiteral(flow, flow.indexOf(array), write.index());
    }
    for (InstructionSite read : reads) {
      MethodFlow flow = context.flows().of(read.method());
      if (flow == null || !collectStores(flow, read.index(), -1, sets)) {
        return;
      }
    }
    confined.put(field, new ElementWrites(sets, literal));
    sets.forEach(store -> stores.put(store.insn(), field));
  }

  /** Adds the stores to the array that one instruction yields; false if it goes anywhere else. */
  private static boolean collectStores(
      MethodFlow flow, int origin, int initialiser, List<InstructionSite> sets) {
    for (int index = 0; index < flow.size(); index++) {
      for (int position = 0;
          index != initialiser && position < flow.operandCount(index);
          position++) {
        ValueOrigins value = flow.operand(index, position);
        if (!value.contains(origin) || onlyReads(flow.insn(index), position)) {
          continue;
        }
        if (position != 0 || !value.isOnly(origin) || !setsElements(flow.insn(index))) {
          return false;
        }
        sets.add(new InstructionSite(flow.method(), index));
      }
    }
    return true;
  }

  private static boolean onlyReads(AbstractInsnNode insn, int position) {
    if (insn instanceof MethodInsnNode call) {
      return switch (call.owner) {
        case "java/util/Arrays" ->
            READERS.contains(call.name) && !call.desc.contains("(Ljava/lang/Object;");
        case "java/lang/System" -> call.name.equals("arraycopy") && position == 0;
        default -> call.owner.startsWith("[") && call.name.equals("clone");
      };
    }
    int opcode = insn.getOpcode();
    return opcode == Opcodes.ARRAYLENGTH || (opcode >= Opcodes.IALOAD && opcode <= Opcodes.SALOAD);
  }

  private static boolean setsElements(AbstractInsnNode insn) {
    return insn instanceof MethodInsnNode call
        ? call.owner.equals("java/util/Arrays") && call.name.equals("fill")
        : insn.getOpcode() >= Opcodes.IASTORE && insn.getOpcode() <= Opcodes.SASTORE;
  }

  /** Whether the code from an array's creation to its assignment is a full initialiser. */
  private static boolean isLiteral(MethodFlow flow, int creation, int assignment) {
    Integer length = IntConstants.of(flow.soleSource(flow.operand(creation, 0)));
    int set = 0;
    for (int index = creation + 1; index < assignment; index++) {
      AbstractInsnNode insn = flow.insn(index);
      if (!(insn instanceof MethodInsnNode)
          && setsElements(insn)
          && flow.operand(index, 0).isOnly(creation)
          && Objects.equals(IntConstants.of(flow.soleSource(flow.operand(index, 1))), set)) {
        set++;
      } else if (insn.getOpcode() != Opcodes.DUP && IntConstants.of(insn) == null) {
        return false;
      }
    }
    return Objects.equals(length, set);
  }
}
