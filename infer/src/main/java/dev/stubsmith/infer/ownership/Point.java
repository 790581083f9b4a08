package dev.stubsmith.infer.ownership;

import dev.stubsmith.infer.flow.Flow;
import dev.stubsmith.infer.ownership.Marks.Mark;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.analysis.BasicValue;
import org.objectweb.asm.tree.analysis.Frame;

/** An instruction that a path is about to run, and which of its operands are the followed value. */
final class Point {
  private final Flow flow;
  private final int index;
  private final Frame<BasicValue> frame;
  private final boolean quiet;
  private Mark result = Mark.NONE;

  Point(Flow flow, int index, Frame<BasicValue> frame, boolean quiet) {
    this.flow = flow;
    this.index = index;
    this.frame = frame;
    this.quiet = quiet;
  }

  int index() {
    return index;
  }

  AbstractInsnNode insn() {
    return flow.insn(index);
  }

  /** Whether the path exists only by an exception that the checker ignores. */
  boolean isQuiet() {
    return quiet;
  }

  int operandCount() {
    return flow.operandCount(index);
  }

  Mark mark(int position) {
    return Marks.of(frame.getStack(frame.getStackSize() - operandCount() + position));
  }

  boolean follows(int position) {
    return position >= 0 && position < operandCount() && mark(position) != Mark.NONE;
  }

  /** Whether the last operand, which is what a store stores, is the followed value. */
  boolean followsLast() {
    return follows(operandCount() - 1);
  }

  boolean isThis(int position) {
    return Code.isThis(flow, index, position);
  }

  /** Follows the instruction's result too; for a constructor, the new object. */
  void followResult(Mark mark) {
    result = mark;
  }

  Mark result() {
    return result;
  }
}
