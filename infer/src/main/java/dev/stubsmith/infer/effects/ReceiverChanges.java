package dev.stubsmith.infer.effects;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.flow.ValueOrigins;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * The instructions after which the receiver of a call, as the source spells it, may be another
 * object. CF names a key's map by such an expression, and does not notice.
 *
 * @param call the index of that call
 * @param isUse the later calls that may be on the same expression
 */
record ReceiverChanges(
    AnalysisContext context,
    EffectFindings effects,
    MethodFlow flow,
    int call,
    IntPredicate isUse) {
  boolean includes(int index) {
    AbstractInsnNode insn = flow.insn(index);
    if (insn instanceof VarInsnNode store) {
      return store.getOpcode() == Opcodes.ASTORE && replacesVariable(store);
    }
    RefinedExpression called = RefinedExpression.at(flow, call, context.hierarchy());
    if (called == null || called.parts().isEmpty()) {
      return false;
    }
    RefinedExpression receiver = called.parts().get(0);
    if (insn.getOpcode() == Opcodes.PUTFIELD
        || insn.getOpcode() == Opcodes.PUTSTATIC
        || insn.getOpcode() == Opcodes.AASTORE) {
      RefinedExpression assigned = RefinedExpression.at(flow, index, context.hierarchy());
      return assigned != null && receiver.contains(assigned::resembles);
    }
    return insn instanceof MethodInsnNode
        && effects.changes().mayChange(effects.boundAt(insn), receiver);
  }

  /** Whether a use may start from what is stored in a variable that was read before the call. */
  private boolean replacesVariable(VarInsnNode store) {
    IntPredicate isStored = storedBy(store);
    return IntStream.range(0, call)
            .anyMatch(
                index -> flow.insn(index) instanceof VarInsnNode load && load.var == store.var)
        && IntStream.range(call + 1, flow.size())
            .filter(index -> flow.isReachable(index) && isUse.test(index))
            .anyMatch(use -> startsFrom(use, isStored));
  }

  /** The origins of the stored value. Copies are not traced, so one may be any value. */
  private IntPredicate storedBy(VarInsnNode store) {
    int last = flow.indexOf(store) - 1;
    while (last > 0 && flow.insn(last).getOpcode() == Opcodes.CHECKCAST) {
      last--;
    }
    AbstractInsnNode source = flow.insn(last);
    if (source instanceof MethodInsnNode made && made.name.equals("<init>")) {
      return flow.operand(last, 0)::contains;
    }
    int made = last;
    boolean isCopy =
        source.getOpcode() < 0
            || source.getOpcode() == Opcodes.ALOAD
            || (source.getOpcode() >= Opcodes.POP && source.getOpcode() <= Opcodes.SWAP);
    return origin -> isCopy || origin == made;
  }

  private boolean startsFrom(int access, IntPredicate isOrigin) {
    if (flow.operandCount(access) == 0) {
      return false;
    }
    ValueOrigins receiver = flow.operand(access, 0);
    AbstractInsnNode source = flow.soleSource(receiver);
    int inner = source == null ? access : flow.indexOf(source);
    return receiver.stream().anyMatch(isOrigin) || (inner < access && startsFrom(inner, isOrigin));
  }
}
