package dev.stubsmith.infer.nullness.flow;

import dev.stubsmith.infer.contracts.FieldExpression;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.flow.ValueOrigins;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.VarInsnNode;

/** The result of the nullness dataflow on one method: each instruction's operands and store. */
public final class MethodNullness {
  private static final NullnessValue[] NO_OPERANDS = {};

  private final MethodFlow flow;
  final NullnessValue[][] operands;
  final NullnessStore[] before;
  final BitSet guardCalls = new BitSet();

  MethodNullness(MethodFlow flow) {
    this.flow = flow;
    operands = new NullnessValue[flow.size()][];
    before = new NullnessStore[flow.size()];
    Arrays.fill(operands, NO_OPERANDS);
  }

  public MethodFlow flow() {
    return flow;
  }

  public MethodInfo method() {
    return flow.method();
  }

  /** The store before an instruction; null if it is not reached. */
  public @Nullable NullnessStore storeBefore(int index) {
    return before[index];
  }

  /** As {@link MethodFlow#operandCount}, but 0 where the instruction is not reached. */
  public int operandCount(int index) {
    return operands[index].length;
  }

  public NullnessValue operand(int index, int position) {
    return operands[index][position];
  }

  /** Whether an origin is the constant null. */
  public boolean isNullConstant(int origin) {
    return !ValueOrigins.isArgument(origin) && flow.insn(origin).getOpcode() == Opcodes.ACONST_NULL;
  }

  /** The calls that were taken not to return, always or for a value of their condition. */
  public IntStream guardCalls() {
    return guardCalls.stream();
  }

  /** The join of the stores at the returns that meet a condition; null if there is none. */
  public @Nullable NullnessStore atExit(Postcondition.ExitCondition when) {
    NullnessStore joined = null;
    for (int index = 0; index < before.length; index++) {
      NullnessStore store = before[index];
      if (store != null && flow.isReturn(index)) {
        joined =
            NullnessStore.joinReachable(
                joined,
                when == Postcondition.ExitCondition.ALWAYS
                    ? store
                    : operand(index, 0).given(when == Postcondition.ExitCondition.IF_TRUE, store));
      }
    }
    return joined;
  }

  /** The expression as a contract on the method would name it; null if none can. */
  public @Nullable FieldExpression inContract(TrackedExpression expression) {
    if (expression instanceof TrackedExpression.LocalSlot local) {
      int argument = finalArgumentIn(local.slot());
      return argument < 0 ? null : new FieldExpression(argument, List.of());
    }
    if (!(expression instanceof TrackedExpression.FieldRead read)) {
      return null;
    }
    FieldExpression receiver =
        read.receiver() == null
            ? new FieldExpression(FieldExpression.STATIC, List.of())
            : inContract(read.receiver());
    return receiver == null
        ? null
        : new FieldExpression(
            receiver.argument(),
            Stream.concat(receiver.fields().stream(), Stream.of(read.field())).toList());
  }

  /** The argument that a local holds throughout, or -1. */
  private int finalArgumentIn(int slot) {
    for (int index = 0; index < flow.size(); index++) {
      if (flow.insn(index) instanceof VarInsnNode store
          && store.getOpcode() == Opcodes.ASTORE
          && store.var == slot) {
        return -1;
      }
    }
    List<Type> types = method().argumentTypes();
    for (int argument = 0, at = 0; argument < types.size(); at += types.get(argument++).getSize()) {
      if (at == slot) {
        return argument;
      }
    }
    return -1;
  }

  /** A callee's contract expression in terms of a call's operands; null if it has no such form. */
  public @Nullable TrackedExpression atCall(int index, FieldExpression expression) {
    TrackedExpression found = null;
    if (expression.argument() != FieldExpression.STATIC) {
      found =
          expression.argument() < operandCount(index)
              ? operand(index, expression.argument()).expression()
              : null;
      if (found == null) {
        return null;
      }
    }
    for (FieldInfo field : expression.fields()) {
      found = new TrackedExpression.FieldRead(found, field);
    }
    return found;
  }

  /** Whether an instruction fails if its first operand is null. */
  public static boolean dereferences(AbstractInsnNode insn) {
    int opcode = insn.getOpcode();
    return switch (opcode) {
      case Opcodes.GETFIELD,
          Opcodes.PUTFIELD,
          Opcodes.INVOKEVIRTUAL,
          Opcodes.INVOKEINTERFACE,
          Opcodes.INVOKESPECIAL,
          Opcodes.ARRAYLENGTH,
          Opcodes.ATHROW,
          Opcodes.MONITORENTER ->
          true;
      default ->
          (opcode >= Opcodes.IALOAD && opcode <= Opcodes.SALOAD)
              || (opcode >= Opcodes.IASTORE && opcode <= Opcodes.SASTORE);
    };
  }

  /** Whether an instruction only asks whether its operand is null, or of some class. */
  public static boolean isTest(AbstractInsnNode insn) {
    int opcode = insn.getOpcode();
    return opcode == Opcodes.IFNULL || opcode == Opcodes.IFNONNULL || opcode == Opcodes.INSTANCEOF;
  }

  public static boolean isReference(Type type) {
    return type.getSort() == Type.OBJECT || type.getSort() == Type.ARRAY;
  }
}
