package dev.stubsmith.infer.relevance;

import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * The field access or call that an instruction stands for in the source. It sees through bridges,
 * and through the accessors by which a nested class reaches private members before Java 11.
 *
 * @param insn the instruction itself, or the one inside its accessor
 */
record MemberAccess(AbstractInsnNode insn, @Nullable FieldInfo field, @Nullable MethodInfo callee) {
  static MemberAccess of(AbstractInsnNode insn, Hierarchy hierarchy) {
    if (insn instanceof FieldInsnNode access) {
      return new MemberAccess(insn, hierarchy.resolve(access), null);
    }
    MethodInfo callee = insn instanceof MethodInsnNode call ? hierarchy.resolve(call) : null;
    if (callee != null
        && callee.isSynthetic()
        && (callee.name().startsWith("access$") || callee.isConstructor())) {
      for (AbstractInsnNode inner : callee.body().instructions) {
        if (inner instanceof FieldInsnNode
            || (inner instanceof MethodInsnNode call && !call.name.equals(callee.name()))) {
          return of(inner, hierarchy);
        } else if (inner instanceof MethodInsnNode call) {
          return new MemberAccess(inner, null, hierarchy.resolve(call));
        }
      }
    }
    return new MemberAccess(insn, null, callee == null ? null : hierarchy.unbridged(callee));
  }

  boolean isWrite() {
    return insn.getOpcode() == Opcodes.PUTFIELD || insn.getOpcode() == Opcodes.PUTSTATIC;
  }

  /** The name of the field or method, if there is one. */
  Optional<String> name() {
    return field != null
        ? Optional.of(field.name())
        : Optional.ofNullable(callee).map(MethodInfo::name);
  }
}
