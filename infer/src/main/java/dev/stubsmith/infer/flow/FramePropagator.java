package dev.stubsmith.infer.flow;

import dev.stubsmith.infer.program.MethodInfo;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LookupSwitchInsnNode;
import org.objectweb.asm.tree.TableSwitchInsnNode;
import org.objectweb.asm.tree.TryCatchBlockNode;
import org.objectweb.asm.tree.analysis.AnalyzerException;
import org.objectweb.asm.tree.analysis.Frame;

/**
 * Runs an {@link OriginTracer} over a method until its frames are stable. ASM's own analyser keeps
 * and merges a frame at every instruction; this one does so only where paths can meet.
 */
final class FramePropagator {
  private final MethodFlow flow;
  private final OriginTracer tracer;
  private final BitSet reachable;
  private final BitSet meetings = new BitSet();
  private final BitSet pending = new BitSet();
  private final Map<Integer, Frame<ValueOrigins>> frames = new HashMap<>();

  /** Fills in the flow, whose operands are the tracer's and whose reachable set is this one. */
  FramePropagator(MethodFlow flow, OriginTracer tracer, BitSet reachable) {
    this.flow = flow;
    this.tracer = tracer;
    this.reachable = reachable;
  }

  /** Throws, also unchecked exceptions, where the code would not verify. */
  void run() throws AnalyzerException {
    for (int index = 0; index < flow.size(); index++) {
      AbstractInsnNode insn = flow.insn(index);
      if (isBranch(insn)) {
        int[] successors = flow.successors(index);
        for (int i = fallsThrough(insn) ? 1 : 0; i < successors.length; i++) {
          meetings.set(successors[i]);
        }
      }
    }
    for (TryCatchBlockNode block : flow.method().body().tryCatchBlocks) {
      meetings.set(flow.indexOf(block.handler));
    }
    merge(0, entry());
    for (int start = 0; start >= 0; start = pending.nextSetBit(0)) {
      pending.clear(start);
      walk(start, new Frame<>(Objects.requireNonNull(frames.get(start))));
    }
  }

  private static boolean isBranch(AbstractInsnNode insn) {
    return insn instanceof JumpInsnNode
        || insn instanceof TableSwitchInsnNode
        || insn instanceof LookupSwitchInsnNode;
  }

  private static boolean fallsThrough(AbstractInsnNode branch) {
    return branch instanceof JumpInsnNode && branch.getOpcode() != Opcodes.GOTO;
  }

  private Frame<ValueOrigins> entry() {
    MethodInfo method = flow.method();
    Frame<ValueOrigins> frame = new Frame<>(method.body().maxLocals, method.body().maxStack);
    for (int local = 0; local < frame.getLocals(); local++) {
      frame.setLocal(local, tracer.newEmptyValue(local));
    }
    int local = 0;
    for (Type type : method.argumentTypes()) {
      frame.setLocal(local, tracer.newParameterValue(!method.isStatic(), local, type));
      local += type.getSize();
    }
    frame.setReturn(tracer.newReturnTypeValue(method.returnType()));
    return frame;
  }

  private void walk(int start, Frame<ValueOrigins> frame) throws AnalyzerException {
    for (int index = start; ; index++) {
      AbstractInsnNode insn = flow.insn(index);
      int opcode = insn.getOpcode();
      reachable.set(index);
      // Only a store changes what a handler sees, and a handler's range is entered at a label.
      boolean stores =
          (opcode >= Opcodes.ISTORE && opcode <= Opcodes.ASTORE) || opcode == Opcodes.IINC;
      if (opcode >= 0) {
        frame.execute(insn, tracer);
      }
      if (stores || opcode < 0) {
        enterHandlers(index, frame);
      }
      if (opcode == Opcodes.RET) {
        throw new AnalyzerException(insn, "not in a subroutine");
      }
      boolean goesOn = !flow.isReturn(index) && opcode != Opcodes.ATHROW;
      if (isBranch(insn)) {
        goesOn = fallsThrough(insn);
        int[] successors = flow.successors(index);
        for (int i = goesOn ? 1 : 0; i < successors.length; i++) {
          merge(successors[i], frame);
        }
      }
      if (goesOn && meetings.get(index + 1)) {
        merge(index + 1, frame);
      }
      if (!goesOn || meetings.get(index + 1)) {
        return;
      }
    }
  }

  private void enterHandlers(int index, Frame<ValueOrigins> frame) throws AnalyzerException {
    for (TryCatchBlockNode block : flow.handlers(index)) {
      Frame<ValueOrigins> caught = new Frame<>(frame);
      caught.clearStack();
      caught.push(tracer.caughtBy(block));
      merge(flow.indexOf(block.handler), caught);
    }
  }

  private void merge(int index, Frame<ValueOrigins> frame) throws AnalyzerException {
    Frame<ValueOrigins> known = frames.get(index);
    if (known == null) {
      frames.put(index, new Frame<>(frame));
    }
    if (known == null || known.merge(frame, tracer)) {
      pending.set(index);
    }
  }
}
