package dev.stubsmith.infer.ownership;

import dev.stubsmith.infer.flow.Flow;
import dev.stubsmith.infer.flow.Origins;
import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.claim.Member;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/** Small questions about instructions. */
final class Code {
  private Code() {}

  /** Whether an operand of the instruction is always the method's receiver. */
  static boolean isThis(Flow flow, int index, int position) {
    return !flow.method().isStatic()
        && position < flow.operandCount(index)
        && flow.operand(index, position).isOnly(Origins.ofArgument(0));
  }

  static boolean isNull(Flow flow, Origins value) {
    return value.stream().allMatch(origin -> opcode(flow, origin) == Opcodes.ACONST_NULL);
  }

  /** Whether the value may come straight from a constructor or a call. */
  static boolean mayBeMade(Flow flow, Origins value) {
    return value.stream()
        .anyMatch(
            origin ->
                !Origins.isArgument(origin)
                    && (opcode(flow, origin) == Opcodes.NEW
                        || flow.insn(origin) instanceof MethodInsnNode));
  }

  /** The opcode that makes a value; -1 for an argument or a caught exception. */
  static int opcode(Flow flow, int origin) {
    return Origins.isArgument(origin) ? -1 : flow.insn(origin).getOpcode();
  }

  /** Whether this is a constructor's {@code this(...)} or {@code super(...)}. */
  static boolean isConstructorChain(Flow flow, int index) {
    return flow.insn(index) instanceof MethodInsnNode call
        && call.name.equals("<init>")
        && isThis(flow, index, 0);
  }

  static Origins lastOperand(Flow flow, int index) {
    return flow.operand(index, flow.operandCount(index) - 1);
  }

  /** The next instruction that is no label, line number or frame. */
  static @Nullable AbstractInsnNode following(AbstractInsnNode insn) {
    AbstractInsnNode next = insn.getNext();
    while (next != null && next.getOpcode() < 0) {
      next = next.getNext();
    }
    return next;
  }

  /** The local variable in which an argument arrives. */
  static int slotOf(MethodInfo method, int argument) {
    return method.argumentTypes().stream().limit(argument).mapToInt(Type::getSize).sum();
  }

  /** The declaration that the source names at a call; null if a class is missing. */
  static @Nullable MethodInfo callee(Hierarchy hierarchy, MethodInsnNode call) {
    MethodInfo resolved = hierarchy.resolve(call);
    return resolved == null ? null : hierarchy.unbridged(resolved);
  }

  /** A call's target as a reason names it, also where its class is missing. */
  static String describe(MethodInsnNode call) {
    return new Member(call.owner.replace('/', '.'), call.name, call.desc).toString();
  }
}
