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

/** Records the origins of each instruction's operands while a {@link Propagation} runs. */
final class OriginTracer extends Interpreter<Origins> {
  /** Steps of merging after which a method is given up. */
  private static final long MAX_WORK = 200_000_000;

  private final InsnList instructions;
  private final Origins[][] operands;
  private final Origins[] results;
  private final Origins unusable = Origins.none();
  private int arguments;
  private long work;

  OriginTracer(InsnList instructions) {
    super(Opcodes.ASM9);
    this.instructions = instructions;
    this.operands = new Origins[instructions.size()][];
    this.results = new Origins[instructions.size()];
  }

  /** By instruction; null where there are none. Frames only grow, so the last visit is complete. */
  Origins[][] operands() {
    return operands;
  }

  @Override
  public @Nullable Origins newValue(@Nullable Type type) {
    return Type.VOID_TYPE.equals(type) ? null : unusable;
  }

  @Override
  public Origins newParameterValue(boolean isInstanceMethod, int local, Type type) {
    return Origins.of(Origins.ofArgument(arguments++), type.getSize());
  }

  Origins caughtBy(TryCatchBlockNode block) {
    return result(block.handler, 1);
  }

  @Override
  public Origins newOperation(AbstractInsnNode insn) {
    return result(insn, slots(insn));
  }

  @Override
  public Origins copyOperation(AbstractInsnNode insn, Origins value) {
    return value;
  }

  @Override
  public Origins unaryOperation(AbstractInsnNode insn, Origins value) {
    Origins result = consume(insn, value);
    return insn.getOpcode() == Opcodes.CHECKCAST ? value : result;
  }

  @Override
  public Origins binaryOperation(AbstractInsnNode insn, Origins first, Origins second) {
    return consume(insn, first, second);
  }

  @Override
  public Origins ternaryOperation(
      AbstractInsnNode insn, Origins first, Origins second, Origins third) {
    return consume(insn, first, second, third);
  }

  @Override
  public Origins naryOperation(AbstractInsnNode insn, List<? extends Origins> values) {
    return consume(insn, values.toArray(new Origins[0]));
  }

  @Override
  public void returnOperation(AbstractInsnNode insn, Origins value, Origins expected) {}

  @Override
  @SuppressWarnings("ReferenceEquality") // Values are shared, and this is the hottest path.
  public Origins merge(Origins known, Origins incoming) {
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

  private Origins consume(AbstractInsnNode insn, Origins... values) {
    operands[instructions.indexOf(insn)] = values;
    return result(insn, slots(insn));
  }

  private Origins result(AbstractInsnNode insn, int slots) {
    int index = instructions.indexOf(insn);
    if (results[index] == null) {
      results[index] = Origins.of(index, slots);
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
