package dev.stubsmith.infer.program;

import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * A method whose calls and field accesses remember what they resolve to, as they do in a JVM. Every
 * analysis asks, most of them many times. Threads that race store the same answer.
 */
final class LinkingMethodNode extends MethodNode {
  /** A call. */
  static final class LinkedCall extends MethodInsnNode {
    volatile @Nullable MethodInfo resolved;

    LinkedCall(int opcode, String owner, String name, String descriptor, boolean isInterface) {
      super(opcode, owner, name, descriptor, isInterface);
    }
  }

  /** A read or write of a field. */
  static final class LinkedAccess extends FieldInsnNode {
    volatile @Nullable FieldInfo resolved;

    LinkedAccess(int opcode, String owner, String name, String descriptor) {
      super(opcode, owner, name, descriptor);
    }
  }

  LinkingMethodNode(
      int access,
      String name,
      String descriptor,
      @Nullable String signature,
      String @Nullable [] exceptions) {
    super(Opcodes.ASM9, access, name, descriptor, signature, exceptions);
  }

  @Override
  public void visitMethodInsn(
      int opcode, String owner, String name, String descriptor, boolean isInterface) {
    instructions.add(new LinkedCall(opcode, owner, name, descriptor, isInterface));
  }

  @Override
  public void visitFieldInsn(int opcode, String owner, String name, String descriptor) {
    instructions.add(new LinkedAccess(opcode, owner, name, descriptor));
  }
}
