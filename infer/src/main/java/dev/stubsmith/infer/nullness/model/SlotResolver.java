package dev.stubsmith.infer.nullness.model;

import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.flow.StaticTypes;
import dev.stubsmith.infer.flow.ValueOrigins;
import dev.stubsmith.infer.nullness.flow.MethodNullness;
import dev.stubsmith.infer.nullness.flow.TrackedExpression;
import dev.stubsmith.infer.nullness.model.NullSlot.ElementSlot;
import dev.stubsmith.infer.nullness.model.NullSlot.FieldSlot;
import dev.stubsmith.infer.nullness.model.NullSlot.MethodSlot;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.LambdaInsn;
import dev.stubsmith.infer.program.MethodInfo;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/** Finds the slot that a value is read from, and the slot that an operand is written to. */
public record SlotResolver(Hierarchy hierarchy) {
  /** How many instructions a new array is followed for, which keeps a large table's cost linear. */
  private static final int MAX_DISTANCE = 200;

  /** The declaration that an instruction calls, seen through bridges; null if there is none. */
  public @Nullable MethodInfo callee(AbstractInsnNode insn) {
    MethodInfo named = insn instanceof MethodInsnNode call ? hierarchy.resolve(call) : null;
    return named == null ? null : hierarchy.unbridged(named);
  }

  /** The slot that an origin reads; null for a constant, and for what is not known. */
  public @Nullable NullSlot source(MethodFlow flow, int origin) {
    if (ValueOrigins.isArgument(origin)) {
      return new MethodSlot(flow.method(), ValueOrigins.argument(origin));
    }
    AbstractInsnNode insn = flow.insn(origin);
    if (insn.getOpcode() == Opcodes.AALOAD) {
      return elementsOf(flow, flow.operand(origin, 0));
    }
    MethodInfo callee = callee(insn);
    return callee != null ? MethodSlot.resultOf(callee) : field(insn);
  }

  /** The slot that an instruction puts an operand into; null if it does something else with it. */
  public @Nullable NullSlot sink(MethodFlow flow, int index, int position) {
    AbstractInsnNode insn = flow.insn(index);
    if (position == 0 && MethodNullness.dereferences(insn)) {
      return null;
    }
    if (insn instanceof LambdaInsn lambda) {
      return new FieldSlot(lambda.lambda().fields().get(position));
    }
    MethodInfo callee = callee(insn);
    if (callee != null) {
      // MethodHandle.invoke and its kin take any arguments.
      return callee.has(Opcodes.ACC_NATIVE) && position >= callee.argumentTypes().size()
          ? null
          : new MethodSlot(callee, position);
    }
    return switch (insn.getOpcode()) {
      case Opcodes.ARETURN -> MethodSlot.resultOf(flow.method());
      case Opcodes.PUTFIELD, Opcodes.PUTSTATIC -> field(insn);
      case Opcodes.AASTORE -> position == 2 ? elementsOf(flow, flow.operand(index, 0)) : null;
      default -> null;
    };
  }

  /** The slot whose qualifier is that of an expression; null for a local or a constant. */
  public static @Nullable NullSlot of(TrackedExpression expression) {
    if (expression instanceof TrackedExpression.FieldRead read) {
      return new FieldSlot(read.field());
    }
    return expression instanceof TrackedExpression.CallExpression call
        ? MethodSlot.resultOf(call.method())
        : null;
  }

  private @Nullable NullSlot field(AbstractInsnNode insn) {
    FieldInfo field = insn instanceof FieldInsnNode access ? hierarchy.resolve(access) : null;
    return field == null ? null : new FieldSlot(field);
  }

  private @Nullable NullSlot elementsOf(MethodFlow flow, ValueOrigins array) {
    if (array.count() != 1) {
      return null;
    }
    int origin = array.get(0);
    int opcode = ValueOrigins.isArgument(origin) ? Opcodes.NOP : flow.insn(origin).getOpcode();
    return opcode == Opcodes.AALOAD
        ? null
        : elementsOf(
            opcode == Opcodes.ANEWARRAY ? destinationOf(flow, origin) : source(flow, origin));
  }

  /** The elements of a slot that holds an array of references; null for any other. */
  public static @Nullable NullSlot elementsOf(@Nullable NullSlot container) {
    boolean holdsReferences =
        container != null
            && !(container instanceof ElementSlot)
            && container.type().getSort() == Type.ARRAY
            && MethodNullness.isReference(StaticTypes.component(container.type()));
    return container != null && holdsReferences
        ? new ElementSlot(container, ElementSlot.ARRAY)
        : null;
  }

  /** The first slot that a new array goes into, as the arguments of a varargs call do. */
  private @Nullable NullSlot destinationOf(MethodFlow flow, int allocation) {
    for (int index = allocation + 1;
        index < Math.min(flow.size(), allocation + MAX_DISTANCE);
        index++) {
      for (int position = 0; position < flow.operandCount(index); position++) {
        NullSlot sink =
            flow.insn(index).getOpcode() != Opcodes.AASTORE
                    && flow.operand(index, position).contains(allocation)
                ? sink(flow, index, position)
                : null;
        if (sink != null && sink.type().getSort() == Type.ARRAY) {
          return sink;
        }
      }
    }
    return null;
  }
}
