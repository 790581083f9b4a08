package dev.stubsmith.infer.relations.graph;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.flow.ValueOrigins;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * Checks whether {@code this} escapes from a constructor, when a field's bound may not hold yet.
 */
final class ConstructorQueries {
  private ConstructorQueries() {}

  static boolean superclassMayLeak(ClassInfo type, AnalysisContext context) {
    if (!context.hierarchy().isComplete(type)) {
      return true;
    }
    for (ClassInfo parent : context.hierarchy().supertypes(type)) {
      for (MethodInfo constructor :
          parent.equals(type) ? List.<MethodInfo>of() : parent.methods("<init>")) {
        if (leaks(context.flows().of(constructor))) {
          return true;
        }
      }
    }
    return false;
  }

  static boolean leaks(@Nullable MethodFlow flow) {
    if (flow == null) {
      return true;
    }
    for (int index = 0; index < flow.size(); index++) {
      AbstractInsnNode insn = flow.insn(index);
      boolean harmlessReceiver =
          insn.getOpcode() == Opcodes.GETFIELD
              || insn.getOpcode() == Opcodes.PUTFIELD
              || (insn instanceof MethodInsnNode call && call.name.equals("<init>"));
      for (int position = harmlessReceiver ? 1 : 0;
          position < flow.operandCount(index);
          position++) {
        if (flow.operand(index, position).contains(ValueOrigins.ofArgument(0))) {
          return true;
        }
      }
    }
    return false;
  }
}
