package dev.stubsmith.infer.ownership.track;

import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.ownership.track.AliasInterpreter.AliasTag;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.analysis.BasicValue;
import org.objectweb.asm.tree.analysis.Frame;

/** A program point on one path, with which operands of its instruction are the tracked value. */
public final class TrackedPoint {
  private final MethodFlow flow;
  private final int index;
  private final Frame<BasicValue> frame;
  private final boolean quiet;
  private AliasTag result = AliasTag.NONE;
  private boolean forgets;

  TrackedPoint(MethodFlow flow, int index, Frame<BasicValue> frame, boolean quiet) {
    this.flow = flow;
    this.index = index;
    this.frame = frame;
    this.quiet = quiet;
  }

  public int index() {
    return index;
  }

  public AbstractInsnNode insn() {
    return flow.insn(index);
  }

  /** Whether the path exists only by an exception that the checker ignores. */
  public boolean isQuiet() {
    return quiet;
  }

  public int operandCount() {
    return flow.operandCount(index);
  }

  public AliasTag mark(int position) {
    return AliasInterpreter.of(frame.getStack(frame.getStackSize() - operandCount() + position));
  }

  public boolean follows(int position) {
    return position >= 0 && position < operandCount() && mark(position) != AliasTag.NONE;
  }

  /** Whether the last operand, which is what a store stores, is the followed value. */
  public boolean followsLast() {
    return follows(operandCount() - 1);
  }

  public boolean isThis(int position) {
    return flow.isThis(index, position);
  }

  /** Follows the instruction's result too; for a constructor, the new object. */
  public void followResult(AliasTag mark) {
    result = mark;
  }

  AliasTag result() {
    return result;
  }

  /** Stops following the values that were tagged before this instruction. */
  public void forgetAliases() {
    forgets = true;
  }

  boolean forgets() {
    return forgets;
  }
}
