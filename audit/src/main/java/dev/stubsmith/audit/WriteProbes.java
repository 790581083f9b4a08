package dev.stubsmith.audit;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.VarInsnNode;

/** Instruments a method to report its heap writes, and the objects that it allocates or stores. */
final class WriteProbes implements Opcodes {
  private static final Type OBJECT = Type.getType(Object.class);

  /** The value types of IASTORE to SASTORE, in opcode order. */
  private static final List<Type> ELEMENTS =
      List.of(
          Type.INT_TYPE,
          Type.LONG_TYPE,
          Type.FLOAT_TYPE,
          Type.DOUBLE_TYPE,
          OBJECT,
          Type.INT_TYPE,
          Type.INT_TYPE,
          Type.INT_TYPE);

  private final Audit audit;
  private final int auditId;
  private final ClassLoader loader;

  WriteProbes(Audit audit, ClassLoader loader) {
    this.audit = audit;
    this.auditId = Probes.idOf(audit);
    this.loader = loader;
  }

  /**
   * Adds the probes.
   *
   * @param superCall in a constructor, the call after which {@code this} can be passed on
   */
  void addTo(MethodNode method, @Nullable AbstractInsnNode superCall) {
    boolean thisIsReady = superCall == null;
    for (AbstractInsnNode insn : method.instructions.toArray()) {
      int opcode = insn.getOpcode();
      if (insn.equals(superCall)) {
        thisIsReady = true;
        method.instructions.insert(insn, probe(new VarInsnNode(ALOAD, 0), "see", auditId));
      } else if (opcode == NEWARRAY || opcode == ANEWARRAY || opcode == MULTIANEWARRAY) {
        method.instructions.insert(insn, probe(new InsnNode(DUP), "see", auditId));
      } else if (opcode >= IASTORE && opcode <= SASTORE) {
        List<Type> operands = List.of(OBJECT, Type.INT_TYPE, ELEMENTS.get(opcode - IASTORE));
        watch(method, insn, operands, 0, "wroteInto", auditId);
      } else if (insn instanceof FieldInsnNode field
          && (opcode == PUTSTATIC || (opcode == PUTFIELD && thisIsReady))) {
        Type value = Type.getType(field.desc);
        int id = Probes.idOf(audit, loader, field.owner, field.name);
        if (opcode == PUTSTATIC) {
          watch(method, insn, List.of(value), -1, "wroteField", id);
        } else {
          watch(method, insn, List.of(OBJECT, value), 0, "wroteField", id);
        }
      } else if (insn instanceof MethodInsnNode call) {
        JdkMutators.writtenOperand(call)
            .ifPresent(holder -> watch(method, call, operands(call), holder, "wroteInto", auditId));
      }
    }
  }

  private static List<Type> operands(MethodInsnNode call) {
    List<Type> operands = new ArrayList<>(List.of(Type.getArgumentTypes(call.desc)));
    if (call.getOpcode() != INVOKESTATIC) {
      operands.add(0, OBJECT);
    }
    return operands;
  }

  /**
   * Copies the operands to spare locals, which no stack map frame needs to know about, and reports
   * the written one (none, if negative) once the instruction has succeeded.
   */
  private void watch(
      MethodNode method,
      AbstractInsnNode insn,
      List<Type> operands,
      int holder,
      String probe,
      int id) {
    InsnList before = new InsnList();
    InsnList after = new InsnList();
    for (int i = 0; i < operands.size(); i++) {
      Type type = operands.get(i);
      int local = method.maxLocals + 2 * i;
      before.insert(new VarInsnNode(type.getOpcode(ISTORE), local));
      before.add(new VarInsnNode(type.getOpcode(ILOAD), local));
      if (i != holder && type.getOpcode(ILOAD) == ALOAD) {
        after.add(probe(new VarInsnNode(ALOAD, local), "see", auditId));
      }
    }
    AbstractInsnNode written =
        holder < 0
            ? new InsnNode(ACONST_NULL)
            : new VarInsnNode(ALOAD, method.maxLocals + 2 * holder);
    after.add(probe(written, probe, id));
    method.instructions.insertBefore(insn, before);
    method.instructions.insert(insn, after);
  }

  private static InsnList probe(AbstractInsnNode object, String name, int id) {
    InsnList code = new InsnList();
    code.add(object);
    code.add(new LdcInsnNode(id));
    String probes = Type.getInternalName(Probes.class);
    code.add(new MethodInsnNode(INVOKESTATIC, probes, name, "(Ljava/lang/Object;I)V"));
    return code;
  }
}
