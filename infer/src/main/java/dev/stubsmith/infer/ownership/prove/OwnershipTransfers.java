package dev.stubsmith.infer.ownership.prove;

import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.ownership.model.InstructionQueries;
import dev.stubsmith.infer.ownership.model.OwnershipContext;
import dev.stubsmith.infer.ownership.model.TypeVariableUses;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.ClassOrigin;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * A recogniser of the idioms that transfer a resource to the caller while a field still refers to
 * it.
 */
final class OwnershipTransfers {
  /** Counting is looked for in a method and in what it calls, down to this depth. */
  private static final int MAX_DEPTH = 2;

  private static final Pattern COUNTS_DOWN =
      Pattern.compile("decrementAndGet|getAndDecrement|unlock\\w*|release|arriveAndDeregister");
  private static final Pattern COUNTS_UP =
      Pattern.compile(
          "incrementAndGet|getAndIncrement|addAndGet|getAndAdd|compareAndSet|updateAndGet"
              + "|getAndUpdate|(try)?(lock|acquire)\\w*|register",
          Pattern.CASE_INSENSITIVE);

  private OwnershipTransfers() {}

  /**
   * The instruction by which the method raises a count, or takes a lock, that its result's disposer
   * gives back; or else -1. Such a result is shared, but each caller has to close it.
   */
  static int byCounting(OwnershipContext model, MethodFlow flow) {
    MethodInfo method = flow.method();
    Set<FieldInfo> counters = new HashSet<>();
    for (String name : model.resources().ofResult(method)) {
      for (ClassInfo type : resultClasses(model, method)) {
        MethodInfo disposer = FieldDisposal.disposer(model, type, name);
        if (disposer != null) {
          collect(model, disposer, false, MAX_DEPTH, counters);
        }
      }
    }
    for (int index = 0; !counters.isEmpty() && index < flow.size(); index++) {
      Set<FieldInfo> raised = new HashSet<>();
      collectAt(model, flow, index, true, MAX_DEPTH, raised);
      if (!Collections.disjoint(raised, counters)) {
        return index;
      }
    }
    return -1;
  }

  /** A future keeps its result only in order to deliver it. */
  static boolean byFuture(OwnershipContext model, MethodInfo method) {
    return !method.isStatic()
        && TypeVariableUses.isResult(method)
        && model.hierarchy().isSubtype(method.owner(), "java/util/concurrent/Future");
  }

  private static List<ClassInfo> resultClasses(OwnershipContext model, MethodInfo method) {
    ClassInfo declared = model.context().program().find(method.returnType().getInternalName());
    if (declared == null || declared.origin() == ClassOrigin.JDK) {
      // The result may be the receiver, under the type of one of the JDK's interfaces.
      return List.of(method.owner());
    }
    return declared.isInput() ? model.context().subtypes().of(declared) : List.of(declared);
  }

  private static void collect(
      OwnershipContext model, MethodInfo method, boolean up, int depth, Set<FieldInfo> counted) {
    MethodFlow flow =
        method.owner().origin() == ClassOrigin.JDK ? null : model.context().flows().of(method);
    for (int index = 0; flow != null && index < flow.size(); index++) {
      collectAt(model, flow, index, up, depth, counted);
    }
  }

  private static void collectAt(
      OwnershipContext model,
      MethodFlow flow,
      int index,
      boolean up,
      int depth,
      Set<FieldInfo> counted) {
    AbstractInsnNode insn = flow.insn(index);
    AbstractInsnNode access = null;
    if (!flow.isReachable(index)) {
      return;
    }
    if (insn.getOpcode() == Opcodes.PUTFIELD || insn.getOpcode() == Opcodes.PUTSTATIC) {
      AbstractInsnNode sum = flow.soleSource(InstructionQueries.lastOperand(flow, index));
      Set<Integer> steps =
          up ? Set.of(Opcodes.IADD, Opcodes.LADD) : Set.of(Opcodes.ISUB, Opcodes.LSUB);
      access = sum != null && steps.contains(sum.getOpcode()) ? insn : null;
    } else if (insn instanceof MethodInsnNode call) {
      if (flow.operandCount(index) > 0
          && (up ? COUNTS_UP : COUNTS_DOWN).matcher(call.name).matches()) {
        access = flow.soleSource(flow.operand(index, 0));
      }
      MethodInfo callee = depth > 0 ? model.callee(call) : null;
      if (callee != null) {
        collect(model, callee, up, depth - 1, counted);
      }
    }
    FieldInfo field = access == null ? null : model.field(access);
    if (field != null) {
      counted.add(field);
    }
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
        || !InstructionQueries.isThis(flow, index, 0)) {
      return false;
    }
    // An enum constant is a static field of its own type.
    return store.desc.equals("Z")
        || (flow.soleSource(flow.operand(index, 1)) instanceof FieldInsnNode constant
            && constant.getOpcode() == Opcodes.GETSTATIC
            && constant.desc.equals("L" + constant.owner + ";"));
  }
}
