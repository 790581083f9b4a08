package dev.stubsmith.infer.nullness.flow;

import dev.stubsmith.infer.nullness.flow.NullPremise.RefinementState;
import dev.stubsmith.infer.nullness.flow.TrackedExpression.CallExpression;
import dev.stubsmith.infer.nullness.flow.TrackedExpression.ConstantOperand;
import dev.stubsmith.infer.nullness.flow.TrackedExpression.ElementRead;
import dev.stubsmith.infer.nullness.flow.TrackedExpression.FieldRead;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.FieldInsnNode;

/** Builds the value that an instruction pushes, with the source expression behind it. */
final class StackValues {
  private static final int MAX_DEPTH = 6;

  private StackValues() {}

  /**
   * The value of a field, element or call, which the instruction has left on the stack as a blank.
   */
  static NullnessValue read(
      int index,
      @Nullable TrackedExpression expression,
      NullnessValue[] operands,
      NullnessFrame frame) {
    boolean outdated = false;
    for (NullnessValue operand : operands) {
      outdated |= operand.outdated();
    }
    TrackedExpression kept =
        expression == null || expression.depth() > MAX_DEPTH ? null : expression;
    Set<NullPremise> known = kept == null || outdated ? null : frame.store.get(kept);
    Set<NullPremise> premises = known == null ? producedBy(index) : known;
    if (premises.contains(RefinementState.ABSENT)) {
      premises = new LinkedHashSet<>(premises);
      premises.remove(RefinementState.ABSENT);
      premises.add(new NullPremise.ProducedBy(index));
    }
    return new NullnessValue(frame.top().size(), premises, kept, outdated, null);
  }

  static Set<NullPremise> producedBy(int index) {
    return Set.of(new NullPremise.ProducedBy(index));
  }

  static NullnessValue constant(String text, NullnessFrame frame) {
    return new NullnessValue(frame.top().size(), Set.of(), new ConstantOperand(text), false, null);
  }

  static @Nullable FieldRead fieldOf(
      FieldInsnNode insn, NullnessValue[] operands, Hierarchy hierarchy) {
    FieldInfo field = hierarchy.resolve(insn);
    boolean isStatic =
        insn.getOpcode() == Opcodes.GETSTATIC || insn.getOpcode() == Opcodes.PUTSTATIC;
    TrackedExpression receiver = isStatic ? null : operands[0].expression();
    return field == null || (!isStatic && receiver == null) ? null : new FieldRead(receiver, field);
  }

  static @Nullable ElementRead elementOf(NullnessValue[] operands) {
    TrackedExpression array = operands[0].expression();
    TrackedExpression position = operands[1].expression();
    return array == null || position == null ? null : new ElementRead(array, position);
  }

  static @Nullable CallExpression callOf(MethodInfo callee, NullnessValue[] operands) {
    List<TrackedExpression> parts = expressionsOf(operands);
    return parts == null ? null : new CallExpression(callee, parts);
  }

  static @Nullable List<TrackedExpression> expressionsOf(NullnessValue[] operands) {
    List<TrackedExpression> parts = new ArrayList<>(operands.length);
    for (NullnessValue operand : operands) {
      if (operand.expression() == null) {
        return null;
      }
      parts.add(operand.expression());
    }
    return parts;
  }
}
