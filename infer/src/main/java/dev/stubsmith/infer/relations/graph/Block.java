package dev.stubsmith.infer.relations.graph;

import java.util.ArrayList;
import java.util.List;

/** Steps that run one after the other. */
public final class Block {
  final int index;
  final List<Op> ops = new ArrayList<>();
  final List<Block> successors = new ArrayList<>(2);
  int number;

  /** {@code index} is that of the instruction by which the block is sorted. */
  Block(int index) {
    this.index = index;
  }

  public List<Op> ops() {
    return ops;
  }

  public List<Block> successors() {
    return successors;
  }

  /** Its position in the graph. */
  public int number() {
    return number;
  }
}
