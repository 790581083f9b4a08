package dev.stubsmith.infer.relations.graph;

import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.relations.bound.Bound;
import dev.stubsmith.linear.index.Operand;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiPredicate;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InsnList;

/**
 * The stretches of a method in which an invariant between its object's fields may be false, as
 * after the increment in {@code if (++tail == cells.length) tail = 0}. One starts at an assignment,
 * and ends at the first instruction that may call, throw or return, where other code could see it.
 */
final class BrokenInvariants {
  private final @Nullable MethodFlow flow;
  private final TranslationState state;

  /** For each invariant, the instructions before which it may be false. */
  private final Map<Bound, BitSet> windows = new LinkedHashMap<>();

  private final Map<Bound, BitSet> assignments = new HashMap<>();

  /** {@code affected} gives the invariants that an assignment to a field could break. */
  BrokenInvariants(TranslationState state, Function<FieldInfo, List<Bound>> affected) {
    this.state = state;
    MethodInfo method = state.method;
    InsnList code = method.body().instructions;
    boolean applies = state.context.isRelational() && !method.isStatic() && !method.isConstructor();
    MethodFlow found = null;
    for (int index = 0; applies && index < code.size(); index++) {
      FieldInfo field =
          code.get(index).getOpcode() == Opcodes.PUTFIELD
              ? state.context.field((FieldInsnNode) code.get(index))
              : null;
      for (Bound bound : field == null ? List.<Bound>of() : affected.apply(field)) {
        found = state.context.flowOf(method);
        if (found != null
            && found.isThis(index, 0)
            && !state.context.written().isQualifier(bound)) {
          assignments.computeIfAbsent(bound, unused -> new BitSet()).set(index);
          extend(found, bound, index, windows.computeIfAbsent(bound, unused -> new BitSet()));
        }
      }
    }
    flow = found;
  }

  /** Whether there is no such stretch, as in most methods. */
  boolean isEmpty() {
    return windows.isEmpty();
  }

  /** Whether the current instruction is an assignment that may break the invariant for a moment. */
  boolean isBrokenHere(Bound bound) {
    BitSet starts = assignments.get(bound);
    return starts != null && starts.get(state.index);
  }

  /** Whether the invariant may be false while the current instruction runs. */
  boolean mayBeFalse(Bound bound) {
    BitSet window = windows.get(bound);
    return window != null
        && window.get(state.index)
        && isUnseen(Objects.requireNonNull(flow), bound, state.index);
  }

  /** The invariants that must be true again before the current instruction. */
  List<Bound> due() {
    return select((bound, window) -> window.get(state.index) && !mayBeFalse(bound));
  }

  /** The invariants that are true before the current instruction, and not from there on. */
  List<Bound> lastTrueBefore() {
    return select(
        (bound, window) -> !window.get(state.index) && (isBrokenHere(bound) || leadsInto(window)));
  }

  /** The invariants that are true after the current instruction, on a path that joins a window. */
  List<Bound> lastTrueAfter() {
    return select(
        (bound, window) ->
            leadsInto(window) && !isUnseen(Objects.requireNonNull(flow), bound, state.index));
  }

  private List<Bound> select(BiPredicate<Bound, BitSet> test) {
    List<Bound> selected = new ArrayList<>();
    for (Map.Entry<Bound, BitSet> entry : windows.entrySet()) {
      if (test.test(entry.getKey(), entry.getValue())) {
        selected.add(entry.getKey());
      }
    }
    return selected;
  }

  private boolean leadsInto(BitSet window) {
    for (int next : Objects.requireNonNull(flow).successors(state.index)) {
      if (window.get(next)) {
        return true;
      }
    }
    return false;
  }

  private void extend(MethodFlow code, Bound bound, int assignment, BitSet window) {
    for (Deque<Integer> pending = new ArrayDeque<>(List.of(assignment)); !pending.isEmpty(); ) {
      for (int next : code.successors(pending.remove())) {
        if (!window.get(next) && isUnseen(code, bound, next)) {
          pending.add(next);
        }
        window.set(next);
      }
    }
  }

  /** Whether an instruction can neither run other code nor leave the method. */
  private boolean isUnseen(MethodFlow code, Bound bound, int index) {
    int opcode = code.insn(index).getOpcode();
    return switch (opcode) {
      case Opcodes.GETFIELD, Opcodes.PUTFIELD -> code.isThis(index, 0);
      case Opcodes.GETSTATIC -> true;
      // If the invariant's own array is null, it is true whatever the index.
      case Opcodes.ARRAYLENGTH ->
          code.soleSource(code.operand(index, 0)) instanceof FieldInsnNode read
              && read.getOpcode() == Opcodes.GETFIELD
              && code.isThis(code.indexOf(read), 0)
              && bound.relation().coefficientOf(new Operand("this." + read.name, true)) > 0;
      default ->
          opcode <= Opcodes.ALOAD
              || (opcode >= Opcodes.ISTORE && opcode <= Opcodes.ASTORE)
              || (opcode >= Opcodes.POP && opcode <= Opcodes.DMUL)
              || (opcode >= Opcodes.INEG && opcode <= Opcodes.LOOKUPSWITCH);
    };
  }
}
