package dev.stubsmith.infer.nullness.contract;

import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.program.LambdaInsn;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * What a call may write if it returns. A guard's bound also covers building the exception that it
 * throws, which is often unknown; but its postcondition is only about the paths that do not.
 * Thread-safe.
 */
final class ReturningWrites {
  private static final int MAX_DEPTH = 3;
  private static final int MAX_INSTRUCTIONS = 60;

  private final CheckerKnowledge known;
  private final Map<MethodInfo, Optional<List<AbstractInsnNode>>> writers =
      new ConcurrentHashMap<>();

  ReturningWrites(CheckerKnowledge known) {
    this.known = known;
  }

  /**
   * Whether a call that returns may have run an instruction that the test accepts; it must accept
   * any call that may lead to one.
   */
  boolean mayRun(AbstractInsnNode call, Predicate<AbstractInsnNode> writes) {
    return mayRun(call, writes, 0);
  }

  private boolean mayRun(AbstractInsnNode insn, Predicate<AbstractInsnNode> writes, int depth) {
    if (!writes.test(insn)) {
      return false;
    }
    MethodInfo callee =
        depth < MAX_DEPTH && insn instanceof MethodInsnNode call
            ? known.context().hierarchy().resolve(call)
            : null;
    List<AbstractInsnNode> inside =
        callee == null || callee.isOverridable() || callee.isConstructor()
            ? null
            : writers.computeIfAbsent(callee, this::writersIn).orElse(null);
    return inside == null || inside.stream().anyMatch(inner -> mayRun(inner, writes, depth + 1));
  }

  /** The stores and calls on the way to a return; empty if the method is not read for that. */
  private Optional<List<AbstractInsnNode>> writersIn(MethodInfo method) {
    boolean simple =
        method.hasBody()
            && !method.isIntrinsic()
            && method.body().tryCatchBlocks.isEmpty()
            && method.body().instructions.size() <= MAX_INSTRUCTIONS;
    MethodFlow flow = simple ? known.context().flows().of(method) : null;
    return flow == null
        ? Optional.empty()
        : Optional.of(
            known.throwing().mayLeadToReturn(flow).stream()
                .mapToObj(flow::insn)
                .filter(ReturningWrites::mayWrite)
                .toList());
  }

  private static boolean mayWrite(AbstractInsnNode insn) {
    int opcode = insn.getOpcode();
    return opcode == Opcodes.PUTFIELD
        || opcode == Opcodes.PUTSTATIC
        || (opcode >= Opcodes.IASTORE && opcode <= Opcodes.SASTORE)
        || insn instanceof MethodInsnNode
        || (insn instanceof InvokeDynamicInsnNode && !(insn instanceof LambdaInsn));
  }
}
