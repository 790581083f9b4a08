package dev.stubsmith.infer.relations.graph;

import java.util.ArrayList;
import java.util.List;

/** A basic block of an {@link IntegerCfg}. */
public final class BasicBlock {
  final int index;
  final List<IntegerOp> ops = new ArrayList<>();
  final List<BasicBlock> successors = new ArrayList<>(2);
  int number;
  boolean isHandler;

  /** {@code index} is that of the instruction by which the block is sorted. */
  BasicBlock(int index) {
    this.index = index;
  }

  public List<IntegerOp> ops() {
    return ops;
  }

  public List<BasicBlock> successors() {
    return successors;
  }

  /** Whether it starts an exception handler. */
  public boolean isHandler() {
    return isHandler;
  }

  /** Its position in the graph. */
  public int number() {
    return number;
  }
}
