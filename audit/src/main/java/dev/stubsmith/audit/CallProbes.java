package dev.stubsmith.audit;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FrameNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TryCatchBlockNode;

/**
 * Instruments a method's entry and exits to notify a {@link CallRecord}, which it keeps in a new
 * local variable.
 */
final class CallProbes implements Opcodes {
  private static final String CALL = Type.getInternalName(CallRecord.class);
  private static final String TAKES_OBJECT = "(Ljava/lang/Object;)V";

  private final MethodNode method;
  private final int local;

  /** Reserves the local. */
  CallProbes(MethodNode method) {
    this.method = method;
    this.local = method.maxLocals++;
  }

  /**
   * Adds the probes.
   *
   * @param superCall in a constructor, the call before which no handler may start
   */
  void add(int methodId, @Nullable AbstractInsnNode superCall) {
    for (AbstractInsnNode insn : method.instructions.toArray()) {
      if (insn instanceof FrameNode frame) {
        frame.local = withCall(frame.local);
      } else if (insn.getOpcode() >= IRETURN && insn.getOpcode() <= RETURN) {
        method.instructions.insertBefore(insn, code(this::returned));
      }
    }
    LabelNode start = new LabelNode();
    InsnList enter = code(this::enter);
    enter.add(start);
    if (superCall == null) {
      method.instructions.insert(enter);
    } else {
      method.instructions.insert(superCall, enter);
    }
    method.instructions.insert(code(out -> begin(out, methodId)));

    LabelNode handler = new LabelNode();
    Object[] locals = withCall(List.of()).toArray();
    method.instructions.add(handler);
    method.instructions.add(
        new FrameNode(F_NEW, locals.length, locals, 1, new Object[] {"java/lang/Throwable"}));
    method.instructions.add(code(this::leaveAndRethrow));
    method.tryCatchBlocks.add(new TryCatchBlockNode(start, handler, handler, null));
  }

  private void begin(GeneratorAdapter out, int methodId) {
    loadThis(out, !method.name.equals("<init>"));
    out.loadArgArray();
    out.push(methodId);
    String descriptor = "(Ljava/lang/Object;[Ljava/lang/Object;I)L" + CALL + ";";
    out.visitMethodInsn(
        INVOKESTATIC, Type.getInternalName(Probes.class), "begin", descriptor, false);
    out.visitVarInsn(ASTORE, local);
  }

  private void enter(GeneratorAdapter out) {
    out.visitVarInsn(ALOAD, local);
    loadThis(out, true);
    out.visitMethodInsn(INVOKEVIRTUAL, CALL, "enter", TAKES_OBJECT, false);
  }

  private void returned(GeneratorAdapter out) {
    Type result = Type.getReturnType(method.desc);
    if (result.getSize() > 0) {
      out.visitInsn(result.getSize() == 1 ? DUP : DUP2);
    }
    out.valueOf(result);
    out.visitVarInsn(ALOAD, local);
    out.swap();
    out.visitMethodInsn(INVOKEVIRTUAL, CALL, "returned", TAKES_OBJECT, false);
  }

  private void leaveAndRethrow(GeneratorAdapter out) {
    out.dup();
    out.visitVarInsn(ALOAD, local);
    out.swap();
    out.visitMethodInsn(INVOKEVIRTUAL, CALL, "threw", TAKES_OBJECT, false);
    out.throwException();
  }

  private void loadThis(GeneratorAdapter out, boolean isReady) {
    if (isReady && (method.access & ACC_STATIC) == 0) {
      out.loadThis();
    } else {
      out.visitInsn(ACONST_NULL);
    }
  }

  private InsnList code(Consumer<GeneratorAdapter> writer) {
    MethodNode scratch = new MethodNode();
    writer.accept(
        new GeneratorAdapter(ASM9, scratch, method.access, method.name, method.desc) {
          @Override
          public void visitVarInsn(int opcode, int index) {
            scratch.visitVarInsn(opcode, index); // The superclass would renumber it.
          }
        });
    return scratch.instructions;
  }

  private List<Object> withCall(List<Object> locals) {
    List<Object> all = new ArrayList<>(locals);
    int used = locals.stream().mapToInt(t -> LONG.equals(t) || DOUBLE.equals(t) ? 2 : 1).sum();
    all.addAll(Collections.nCopies(local - used, TOP));
    all.add(CALL);
    return all;
  }
}
