package dev.stubsmith.infer.flow;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ConstantDynamic;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.TryCatchBlockNode;
import org.objectweb.asm.tree.analysis.Interpreter;

/**
 * The ASM interpreter that computes reaching definitions for each operand, while a {@link
 * FramePropagator} runs.
 */
final class OriginTracer extends Interpreter<ValueOrigins> {
  /** Steps of merging after which a method is given up. */
  private static final long MAX_WORK = 200_000_000;

  private final InsnList instructions;
  private final ValueOrigins[][] operands;
  private final ValueOrigins[] results;
  private final ValueOrigins unusable = ValueOrigins.none();
  private int arguments;
  private long work;

  OriginTracer(InsnList instructions) {
    super(Opcodes.ASM9);
    this.instructions = instructions;
    this.operands = new ValueOrigins[instructions.size()][];
    this.results = new ValueOrigins[instructions.size()];
  }

  /** By instruction; null where there are none. Frames only grow, so the last visit is complete. */
  ValueOrigins[][] operands() {
    return operands;
  }

  @Override
  public @Nullable ValueOrigins newValue(@Nullable Type type) {
    return Type.VOID_TYPE.equals(type) ? null : unusable;
  }

  @Override
  public ValueOrigins newParameterValue(boolean isInstanceMethod, int local, Type type) {
    return ValueOrigins.of(ValueOrigins.ofArgument(arguments++), type.getSize());
  }

  ValueOrigins caughtBy(TryCatchBlockNode block) {
    return result(block.handler, 1);
  }

  @Override
  public ValueOrigins newOperation(AbstractInsnNode insn) {
    return result(insn, slots(insn));
  }

  @Override
  public ValueOrigins copyOperation(AbstractInsnNode insn, ValueOrigins value) {
    return value;
  }

  @Override
  public ValueOrigins unaryOperation(AbstractInsnNode insn, ValueOrigins value) {
    ValueOrigins result = consume(insn, value);
    return insn.getOpcode() == Opcodes.CHECKCAST ? value : result;
  }

  @Override
  public ValueOrigins binaryOperation(
      AbstractInsnNode insn, ValueOrigins first, ValueOrigins second) {
    return consume(insn, first, second);
  }

  @Override
  public ValueOrigins ternaryOperation(
      AbstractInsnNode insn, ValueOrigins first, ValueOrigins second, ValueOrigins third) {
    return consume(insn, first, second, third);
  }

  @Override
  public ValueOrigins naryOperation(AbstractInsnNode insn, List<? extends ValueOrigins> values) {
    return consume(insn, values.toArray(new ValueOrigins[0]));
  }

  @Override
  public void returnOperation(AbstractInsnNode insn, ValueOrigins value, ValueOrigins expected) {}

  @Override
  @SuppressWarnings("ReferenceEquality") // Values are shared, and this is the hottest path.
  public ValueOrigins merge(ValueOrigins known, ValueOrigins incoming) {
    if (known == incoming || known == unusable) {
      return known;
    }
    // A local that is unset on some path cannot be read, so its origins need no tracking.
    if (incoming == unusable || known.getSize() != incoming.getSize()) {
      return unusable;
    }
    work += known.count() + incoming.count();
    if (work > MAX_WORK) {
      throw new IllegalStateException("over budget");
    }
    return known.union(incoming);
  }

  private ValueOrigins consume(AbstractInsnNode insn, ValueOrigins... values) {
    operands[instructions.indexOf(insn)] = values;
    return result(insn, slots(insn));
  }

  private ValueOrigins result(AbstractInsnNode insn, int slots) {
    int index = instructions.indexOf(insn);
    if (results[index] == null) {
      results[index] = ValueOrigins.of(index, slots);
    }
    return results[index];
  }

  private static int slots(AbstractInsnNode insn) {
    return switch (insn.getOpcode()) {
      case Opcodes.LCONST_0,
          Opcodes.LCONST_1,
          Opcodes.DCONST_0,
          Opcodes.DCONST_1,
          Opcodes.LALOAD,
          Opcodes.DALOAD,
          Opcodes.LADD,
          Opcodes.DADD,
          Opcodes.LSUB,
          Opcodes.DSUB,
          Opcodes.LMUL,
          Opcodes.DMUL,
          Opcodes.LDIV,
          Opcodes.DDIV,
          Opcodes.LREM,
          Opcodes.DREM,
          Opcodes.LNEG,
          Opcodes.DNEG,
          Opcodes.LSHL,
          Opcodes.LSHR,
          Opcodes.LUSHR,
          Opcodes.LAND,
          Opcodes.LOR,
          Opcodes.LXOR,
          Opcodes.I2L,
          Opcodes.I2D,
          Opcodes.L2D,
          Opcodes.F2L,
          Opcodes.F2D,
          Opcodes.D2L ->
          2;
      case Opcodes.LDC -> constantSlots(((LdcInsnNode) insn).cst);
      case Opcodes.GETFIELD, Opcodes.GETSTATIC -> slots(((FieldInsnNode) insn).desc);
      case Opcodes.INVOKEVIRTUAL,
          Opcodes.INVOKESPECIAL,
          Opcodes.INVOKESTATIC,
          Opcodes.INVOKEINTERFACE ->
          slots(((MethodInsnNode) insn).desc);
      case Opcodes.INVOKEDYNAMIC -> slots(((InvokeDynamicInsnNode) insn).desc);
      default -> 1;
    };
  }

  /** Of a field's type or a method's result: a class type ends in ';', an array has '[' before. */
  private static int slots(String descriptor) {
    int last = descriptor.length() - 1;
    char type = descriptor.charAt(last);
    return (type == 'J' || type == 'D') && (last == 0 || descriptor.charAt(last - 1) != '[')
        ? 2
        : 1;
  }

  private static int constantSlots(Object constant) {
    if (constant instanceof ConstantDynamic dynamic) {
      return dynamic.getSize();
    }
    return constant instanceof Long || constant instanceof Double ? 2 : 1;
  }
}
