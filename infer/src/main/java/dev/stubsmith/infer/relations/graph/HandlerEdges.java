package dev.stubsmith.infer.relations.graph;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.TryCatchBlockNode;

/**
 * The exceptional edges of a method. A handler starts from the state on entry to its {@code try},
 * or after an assignment to an integer in it, with all else that the {@code try} may change
 * havocked. That takes a few edges, and not one for each call.
 */
final class HandlerEdges {
  /** A handler and the instructions that it guards. */
  static final class Handler {
    final int index;
    final BitSet guarded = new BitSet();
    private final Set<Object> assigned = new HashSet<>();

    /** The assignments that are followed by an edge. */
    private final BitSet followed = new BitSet();

    @Nullable BasicBlock entry;

    private Handler(int index) {
      this.index = index;
    }

    boolean mayHaveChanged(Object key) {
      return IntegerOp.Clobber.isMutableField(key) || assigned.contains(key);
    }
  }

  private static final int MAX_EDGES = 4;

  private final Map<Integer, Handler> handlers = new TreeMap<>();

  /** Adds to {@code leaders} the instructions at which a {@code try} starts. */
  HandlerEdges(TranslationState state, BitSet leaders) {
    InsnList code = state.method.body().instructions;
    for (TryCatchBlockNode block : state.method.body().tryCatchBlocks) {
      int start = code.indexOf(block.start);
      int end = Math.max(start, code.indexOf(block.end));
      handlers.computeIfAbsent(code.indexOf(block.handler), Handler::new).guarded.set(start, end);
      leaders.set(start);
      leaders.set(code.indexOf(block.handler));
    }
    for (Handler handler : handlers.values()) {
      for (int index = -1; (index = handler.guarded.nextSetBit(index + 1)) >= 0; ) {
        AbstractInsnNode insn = code.get(index);
        int slot = SignatureTranslator.storedSlot(insn);
        if (slot >= 0 && isInteger(insn) && handler.followed.cardinality() < MAX_EDGES) {
          handler.followed.set(index);
        } else if (slot >= 0) {
          handler.assigned.add(state.local(slot).key());
        } else if (insn.getOpcode() == Opcodes.PUTFIELD || insn.getOpcode() == Opcodes.PUTSTATIC) {
          Optional.ofNullable(state.context.field((FieldInsnNode) insn))
              .ifPresent(handler.assigned::add);
        }
      }
    }
  }

  private static boolean isInteger(AbstractInsnNode store) {
    return store.getOpcode() == Opcodes.ISTORE
        || store.getOpcode() == Opcodes.LSTORE
        || store.getOpcode() == Opcodes.IINC;
  }

  /** The handlers that get an edge after an instruction. */
  List<Handler> after(int index) {
    return handlers.isEmpty()
        ? List.of()
        : handlers.values().stream().filter(handler -> handler.followed.get(index)).toList();
  }

  /** The handlers whose code control enters by this step; {@code from} is -1 if it is unknown. */
  List<Handler> entered(int from, int to) {
    List<Handler> entered = new ArrayList<>(0);
    for (Handler handler : handlers.values()) {
      if (handler.guarded.get(to) && (from < 0 || !handler.guarded.get(from))) {
        entered.add(handler);
      }
    }
    return entered;
  }
}
