package dev.stubsmith.infer.ownership.model;

import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.flow.ValueOrigins;
import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.LambdaInsn;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.claim.Member;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/** Small predicates on instructions and their operands. */
public final class InstructionQueries {
  private InstructionQueries() {}

  public static boolean isNull(MethodFlow flow, ValueOrigins value) {
    return value.stream().allMatch(origin -> opcode(flow, origin) == Opcodes.ACONST_NULL);
  }

  /** Whether the value may come straight from a constructor or a call. */
  public static boolean mayBeMade(MethodFlow flow, ValueOrigins value) {
    return value.stream()
        .anyMatch(
            origin ->
                !ValueOrigins.isArgument(origin)
                    && (opcode(flow, origin) == Opcodes.NEW
                        || flow.insn(origin) instanceof MethodInsnNode));
  }

  /** The opcode that makes a value; -1 for an argument or a caught exception. */
  public static int opcode(MethodFlow flow, int origin) {
    return ValueOrigins.isArgument(origin) ? -1 : flow.insn(origin).getOpcode();
  }

  public static ValueOrigins lastOperand(MethodFlow flow, int index) {
    return flow.operand(index, flow.operandCount(index) - 1);
  }

  /** The next instruction that is no label, line number or frame. */
  public static @Nullable AbstractInsnNode following(AbstractInsnNode insn) {
    AbstractInsnNode next = insn.getNext();
    while (next != null && next.getOpcode() < 0) {
      next = next.getNext();
    }
    return next;
  }

  /** The local variable in which an argument arrives. */
  public static int slotOf(MethodInfo method, int argument) {
    return method.argumentTypes().stream().limit(argument).mapToInt(Type::getSize).sum();
  }

  /** The declaration that the source names at a call; null if a class is missing. */
  static @Nullable MethodInfo callee(Hierarchy hierarchy, MethodInsnNode call) {
    MethodInfo resolved = hierarchy.resolve(call);
    return resolved == null ? null : hierarchy.unbridged(resolved);
  }

  /** A call's target as a reason names it, also where its class is missing. */
  public static String describe(MethodInsnNode call) {
    return new Member(call.owner.replace('/', '.'), call.name, call.desc).toString();
  }

  /** The call that initialises the object which this instruction allocates; or else -1. */
  public static int constructorOf(MethodFlow flow, int origin) {
    for (int index = origin; opcode(flow, origin) == Opcodes.NEW && index < flow.size(); index++) {
      if (flow.insn(index) instanceof MethodInsnNode call
          && call.name.equals("<init>")
          && flow.operandCount(index) > 0
          && flow.operand(index, 0).isOnly(origin)) {
        return index;
      }
    }
    return -1;
  }

  /** The call by which a lambda's class runs its body, or the method that it refers to. */
  public static @Nullable MethodInsnNode target(LambdaInsn lambda) {
    Handle handle = (Handle) lambda.bsmArgs[1];
    for (AbstractInsnNode insn : lambda.lambda().methods().get(0).body().instructions) {
      if (insn instanceof MethodInsnNode call
          && call.name.equals(handle.getName())
          && call.desc.equals(handle.getDesc())) {
        return call;
      }
    }
    return null;
  }

  /** The instructions, casts aside, that may have the value as an operand. */
  public static List<Integer> uses(MethodFlow flow, int origin) {
    return IntStream.range(0, flow.size())
        .filter(index -> flow.insn(index).getOpcode() != Opcodes.CHECKCAST)
        .filter(
            index ->
                IntStream.range(0, flow.operandCount(index))
                    .anyMatch(position -> flow.operand(index, position).contains(origin)))
        .boxed()
        .toList();
  }

  /** The instructions that control can reach without an exception. */
  public static BitSet normalPaths(MethodFlow flow) {
    BitSet reached = new BitSet();
    Deque<Integer> pending = new ArrayDeque<>(List.of(0));
    while (!pending.isEmpty()) {
      int index = pending.pop();
      if (!reached.get(index)) {
        reached.set(index);
        IntStream.of(flow.successors(index)).forEach(pending::push);
      }
    }
    return reached;
  }
}
