package dev.stubsmith.infer.ownership.prove;

import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.ownership.model.InstructionQueries;
import dev.stubsmith.infer.ownership.model.OwnershipContext;
import dev.stubsmith.infer.ownership.model.TypeVariableUses;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.FieldInsnNode;

/**
 * A recogniser of the idioms that transfer a resource to the caller while a field still refers to
 * it.
 */
final class OwnershipTransfers {
  private OwnershipTransfers() {}

  /** A future keeps its result only in order to deliver it. */
  static boolean byFuture(OwnershipContext model, MethodInfo method) {
    return !method.isStatic()
        && TypeVariableUses.isResult(method)
        && model.hierarchy().isSubtype(method.owner(), "java/util/concurrent/Future");
  }

  /**
   * The instruction by which the method sets a flag or state on every way to a return, as in {@code
   * detached = true; return stream;}; or else -1. The holder may well have stopped caring.
   */
  static int byFlag(MethodFlow flow) {
    int store = -1;
    BitSet reached = new BitSet();
    Deque<Integer> pending = new ArrayDeque<>(List.of(0));
    while (!pending.isEmpty()) {
      int index = pending.pop();
      if (flow.isReturn(index) && !InstructionQueries.isNull(flow, flow.operand(index, 0))) {
        return -1;
      }
      if (setsFlag(flow, index)) {
        store = index;
      } else if (!reached.get(index)) {
        reached.set(index);
        Arrays.stream(flow.successors(index)).forEach(pending::push);
      }
    }
    return store;
  }

  private static boolean setsFlag(MethodFlow flow, int index) {
    if (!(flow.insn(index) instanceof FieldInsnNode store)
        || store.getOpcode() != Opcodes.PUTFIELD
        || !flow.isThis(index, 0)) {
      return false;
    }
    // An enum constant is a static field of its own type.
    return store.desc.equals("Z")
        || (flow.soleSource(flow.operand(index, 1)) instanceof FieldInsnNode constant
            && constant.getOpcode() == Opcodes.GETSTATIC
            && constant.desc.equals("L" + constant.owner + ";"));
  }
}
