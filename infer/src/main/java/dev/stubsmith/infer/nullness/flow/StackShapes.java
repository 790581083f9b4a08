package dev.stubsmith.infer.nullness.flow;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.analysis.AnalyzerException;
import org.objectweb.asm.tree.analysis.BasicInterpreter;
import org.objectweb.asm.tree.analysis.BasicValue;
import org.objectweb.asm.tree.analysis.Interpreter;

/**
 * An ASM interpreter that only keeps the stack's shape: each result is a blank of the right size.
 */
final class StackShapes extends Interpreter<NullnessValue> {
  private final BasicInterpreter types = new BasicInterpreter();

  StackShapes() {
    super(Opcodes.ASM9);
  }

  private static NullnessValue blank(@Nullable BasicValue type) {
    return type != null && type.getSize() == 2 ? NullnessValue.WIDE : NullnessValue.NARROW;
  }

  @Override
  public NullnessValue newValue(@Nullable Type type) {
    return NullnessValue.NARROW;
  }

  @Override
  public NullnessValue newOperation(AbstractInsnNode insn) throws AnalyzerException {
    return blank(types.newOperation(insn));
  }

  @Override
  public NullnessValue copyOperation(AbstractInsnNode insn, NullnessValue value) {
    return value;
  }

  @Override
  public NullnessValue unaryOperation(AbstractInsnNode insn, NullnessValue value)
      throws AnalyzerException {
    return insn.getOpcode() == Opcodes.CHECKCAST ? value : blank(types.unaryOperation(insn, null));
  }

  @Override
  public NullnessValue binaryOperation(
      AbstractInsnNode insn, NullnessValue first, NullnessValue second) throws AnalyzerException {
    return blank(types.binaryOperation(insn, null, null));
  }

  @Override
  public NullnessValue ternaryOperation(
      AbstractInsnNode insn, NullnessValue first, NullnessValue second, NullnessValue third) {
    return NullnessValue.NARROW;
  }

  @Override
  public NullnessValue naryOperation(AbstractInsnNode insn, List<? extends NullnessValue> values)
      throws AnalyzerException {
    return blank(types.naryOperation(insn, List.of()));
  }

  @Override
  public void returnOperation(AbstractInsnNode insn, NullnessValue value, NullnessValue expected) {}

  @Override
  public NullnessValue merge(NullnessValue known, NullnessValue incoming) {
    throw new UnsupportedOperationException("frames are joined by NullnessFrame");
  }
}
