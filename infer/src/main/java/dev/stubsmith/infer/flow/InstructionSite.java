package dev.stubsmith.infer.flow;

import dev.stubsmith.infer.program.MethodInfo;
import org.objectweb.asm.tree.AbstractInsnNode;

/** An instruction of a method, by its index in {@link MethodInfo#body}. */
public record InstructionSite(MethodInfo method, int index) {
  public AbstractInsnNode insn() {
    return method.body().instructions.get(index);
  }
}
