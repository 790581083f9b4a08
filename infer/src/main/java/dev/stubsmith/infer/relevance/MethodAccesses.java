package dev.stubsmith.infer.relevance;

import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.flow.ValueOrigins;
import dev.stubsmith.infer.program.Hierarchy;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.TryCatchBlockNode;

/**
 * One method's flow, with the member that each instruction accesses and what consumes its value.
 */
final class MethodAccesses {
  private final MethodFlow flow;
  private final MemberAccess[] accesses;
  private final BitSet tested = new BitSet();
  private final BitSet consumed = new BitSet();
  private final List<List<Integer>> predecessors = new ArrayList<>();
  private final List<List<Integer>> throwers = new ArrayList<>();

  MethodAccesses(MethodFlow flow, Hierarchy hierarchy) {
    this.flow = flow;
    accesses = new MemberAccess[flow.size()];
    for (int index = 0; index < flow.size(); index++) {
      predecessors.add(new ArrayList<>(1));
      throwers.add(new ArrayList<>(0));
    }
    for (int index = 0; index < flow.size(); index++) {
      accesses[index] = MemberAccess.of(flow.insn(index), hierarchy);
      for (int operand = 0; operand < flow.operandCount(index); operand++) {
        flow.operand(index, operand).stream()
            .filter(origin -> !ValueOrigins.isArgument(origin))
            .forEach(isNullTest(index) ? tested::set : consumed::set);
      }
      for (int next : flow.successors(index)) {
        predecessors.get(next).add(index);
      }
      for (int handler : handlers(index)) {
        throwers.get(handler).add(index);
      }
    }
  }

  MethodFlow flow() {
    return flow;
  }

  MemberAccess at(int index) {
    return accesses[index];
  }

  boolean isNullTest(int index) {
    int opcode = flow.insn(index).getOpcode();
    return opcode == Opcodes.IFNULL
        || opcode == Opcodes.IFNONNULL
        || opcode == Opcodes.INSTANCEOF
        || opcode == Opcodes.IF_ACMPEQ
        || opcode == Opcodes.IF_ACMPNE;
  }

  /** Whether the instruction's value is compared by reference, or tested for its class. */
  boolean isTested(int index) {
    return tested.get(index);
  }

  /** Whether its value is used in any other way. */
  boolean isConsumed(int index) {
    return consumed.get(index);
  }

  private int[] handlers(int index) {
    List<TryCatchBlockNode> blocks = flow.handlers(index);
    int[] handlers = new int[blocks.size()];
    for (int i = 0; i < handlers.length; i++) {
      handlers[i] = flow.indexOf(blocks.get(i).handler);
    }
    return handlers;
  }

  /**
   * For each instruction, the nearest target that control can reach from just before it; else -1.
   *
   * @param barriers instructions that a path may end at, or leave by an exception, but not pass
   */
  int[] nearest(BitSet targets, BitSet barriers) {
    int[] nearest = new int[flow.size()];
    Arrays.fill(nearest, -1);
    Deque<Integer> pending = new ArrayDeque<>();
    targets.stream()
        .forEach(
            target -> {
              nearest[target] = target;
              pending.add(target);
            });
    while (!pending.isEmpty()) {
      int index = pending.remove();
      for (int before : predecessors.get(index)) {
        if (nearest[before] < 0 && !barriers.get(before)) {
          nearest[before] = nearest[index];
          pending.add(before);
        }
      }
      for (int thrower : throwers.get(index)) {
        if (nearest[thrower] < 0) {
          nearest[thrower] = nearest[index];
          pending.add(thrower);
        }
      }
    }
    return nearest;
  }

  /**
   * The first target after an instruction, or in a handler around it, by {@link #nearest}; else -1.
   */
  int nearestAfter(int index, int[] nearest) {
    return IntStream.concat(IntStream.of(flow.successors(index)), IntStream.of(handlers(index)))
        .map(next -> nearest[next])
        .filter(target -> target >= 0)
        .findFirst()
        .orElse(-1);
  }

  /**
   * The instructions that control can reach after a source, or from the entry, without passing a
   * barrier.
   */
  BitSet reachedFrom(BitSet sources, boolean fromEntry, BitSet barriers) {
    BitSet reached = new BitSet();
    Deque<Integer> pending = new ArrayDeque<>(fromEntry ? List.of(0) : List.of());
    sources.stream()
        .flatMap(
            source ->
                IntStream.concat(
                    IntStream.of(flow.successors(source)), IntStream.of(handlers(source))))
        .forEach(pending::add);
    while (!pending.isEmpty()) {
      int index = pending.remove();
      if (!reached.get(index)) {
        reached.set(index);
        for (int handler : handlers(index)) {
          pending.add(handler);
        }
        for (int next : barriers.get(index) ? new int[0] : flow.successors(index)) {
          pending.add(next);
        }
      }
    }
    return reached;
  }
}
