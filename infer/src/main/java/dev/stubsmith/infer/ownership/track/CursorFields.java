package dev.stubsmith.infer.ownership.track;

import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.flow.ValueOrigins;
import dev.stubsmith.infer.ownership.model.OwnershipContext;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * The index fields that select which element a method reads. A stack or ring gives an element up by
 * moving such a field, and need not clear the slot.
 */
public final class CursorFields {
  private CursorFields() {}

  /** The fields from which the instruction's {@code int} operands are computed. */
  public static Set<FieldInfo> of(OwnershipContext model, MethodFlow flow, int index) {
    Deque<Integer> pending = new ArrayDeque<>();
    for (int position = 0; position < flow.operandCount(index); position++) {
      if (isIndex(flow.insn(index), position)) {
        flow.operand(index, position).stream().forEach(pending::add);
      }
    }
    return behind(model, flow, pending, true);
  }

  /** The counters that these origins are computed from; with {@code intoCalls}, one call deep. */
  private static Set<FieldInfo> behind(
      OwnershipContext model, MethodFlow flow, Deque<Integer> pending, boolean intoCalls) {
    Set<FieldInfo> fields = new LinkedHashSet<>();
    Set<Integer> seen = new HashSet<>();
    while (!pending.isEmpty()) {
      int origin = pending.remove();
      if (ValueOrigins.isArgument(origin) || !seen.add(origin)) {
        continue;
      }
      FieldInfo field = model.field(flow.insn(origin));
      if (field != null) {
        fields.add(field);
        continue;
      }
      MethodFlow helper = intoCalls ? helper(model, flow.insn(origin)) : null;
      if (helper != null) {
        fields.addAll(behind(model, helper, returnedBy(helper), false));
      }
      for (int position = 0; position < flow.operandCount(origin); position++) {
        flow.operand(origin, position).stream().forEach(pending::add);
      }
    }
    fields.removeIf(field -> !isCounter(field));
    return fields;
  }

  /** The instruction that moves one of the cursors, before or after the read; or else -1. */
  public static int move(OwnershipContext model, MethodFlow flow, Set<FieldInfo> cursors) {
    for (int index = 0; !cursors.isEmpty() && index < flow.size(); index++) {
      MethodFlow helper = helper(model, flow.insn(index));
      if (helper != null && ownMove(model, helper, cursors) >= 0) {
        return index;
      }
    }
    return ownMove(model, flow, cursors);
  }

  /** The code of an input method that the instruction calls for an {@code int}. */
  private static @Nullable MethodFlow helper(OwnershipContext model, AbstractInsnNode insn) {
    MethodInfo callee =
        insn instanceof MethodInsnNode call && call.desc.endsWith(")I") ? model.callee(call) : null;
    return callee != null && callee.owner().isInput() ? model.context().flows().of(callee) : null;
  }

  private static Deque<Integer> returnedBy(MethodFlow helper) {
    Deque<Integer> origins = new ArrayDeque<>();
    for (int index = 0; index < helper.size(); index++) {
      if (helper.isReturn(index) && helper.operandCount(index) > 0) {
        helper.operand(index, 0).stream().forEach(origins::add);
      }
    }
    return origins;
  }

  private static int ownMove(OwnershipContext model, MethodFlow flow, Set<FieldInfo> cursors) {
    for (int index = 0; !cursors.isEmpty() && index < flow.size(); index++) {
      AbstractInsnNode insn = flow.insn(index);
      AbstractInsnNode access = null;
      if (insn.getOpcode() == Opcodes.PUTFIELD || insn.getOpcode() == Opcodes.PUTSTATIC) {
        access = insn;
      } else if (insn instanceof MethodInsnNode call
          && !call.name.equals("get")
          && flow.operandCount(index) > 0
          && call.owner.startsWith("java/util/concurrent/atomic/")) {
        access = flow.soleSource(flow.operand(index, 0));
      }
      if (access != null && cursors.contains(model.field(access))) {
        return index;
      }
    }
    return -1;
  }

  static boolean isCounter(FieldInfo field) {
    return switch (field.node().desc) {
      case "I", "J", "S", "B" -> !field.isFinal();
      case "Ljava/util/concurrent/atomic/AtomicInteger;",
          "Ljava/util/concurrent/atomic/AtomicLong;" ->
          true;
      default -> false;
    };
  }

  private static boolean isIndex(AbstractInsnNode insn, int position) {
    if (!(insn instanceof MethodInsnNode call)) {
      return position == 1;
    }
    int parameter = call.getOpcode() == Opcodes.INVOKESTATIC ? position : position - 1;
    return parameter >= 0 && Type.getArgumentTypes(call.desc)[parameter].getSort() == Type.INT;
  }
}
