package dev.stubsmith.infer.relations.graph;

import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.IntInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;

/** Reads the instructions that push a constant {@code int}. */
public final class IntConstants {
  private IntConstants() {}

  /** Null for any other instruction. */
  public static @Nullable Integer of(@Nullable AbstractInsnNode insn) {
    int opcode = insn == null ? Opcodes.NOP : insn.getOpcode();
    if (opcode >= Opcodes.ICONST_M1 && opcode <= Opcodes.ICONST_5) {
      return opcode - Opcodes.ICONST_0;
    }
    if (insn instanceof IntInsnNode push && opcode != Opcodes.NEWARRAY) {
      return push.operand;
    }
    return insn instanceof LdcInsnNode load && load.cst instanceof Integer number ? number : null;
  }
}
