package dev.stubsmith.infer.program;

import dev.stubsmith.common.InputException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.commons.JSRInlinerAdapter;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodNode;

/** Turns one class file into a {@link ClassInfo}. */
final class ClassParser {
  private static final int MAGIC = 0xCAFEBABE;

  private final byte[] bytes;
  private final String location;
  private final ClassOrigin origin;
  private final Consumer<ClassInfo> onLambda;

  /** {@code onLambda} hears of the lambdas in each method as its code is read. */
  ClassParser(byte[] bytes, String location, ClassOrigin origin, Consumer<ClassInfo> onLambda) {
    this.bytes = bytes;
    this.location = location;
    this.origin = origin;
    this.onLambda = onLambda;
  }

  /** Reads an input whole. A library's methods are read one by one, as far as calls reach. */
  ClassInfo parse() {
    if (bytes.length < Integer.BYTES || ByteBuffer.wrap(bytes).getInt() != MAGIC) {
      throw new InputException(location + ": not a class file");
    }
    return checked(
        () -> {
          ClassNode node = holderOf(index -> true);
          ClassReader reader = new ClassReader(bytes);
          reader.accept(node, origin.isInput() ? ClassReader.SKIP_FRAMES : ClassReader.SKIP_CODE);
          ClassValidator.declarations(node);
          if (!origin.isInput()) {
            return new ClassInfo(
                node,
                origin,
                false,
                index -> checked(() -> prepare(node, index, readBody(reader, index))));
          }
          List<MethodCode> bodies = new ArrayList<>();
          for (int i = 0; i < node.methods.size(); i++) {
            bodies.add(prepare(node, i, node.methods.get(i)));
            node.methods.set(i, bodies.get(i).node());
          }
          return new ClassInfo(node, origin, false, bodies::get);
        });
  }

  /** ASM does not validate, and signals a corrupt file with whatever exception it runs into. */
  private <T> T checked(Supplier<T> reading) {
    try {
      return reading.get();
    } catch (RuntimeException | AssertionError | StackOverflowError e) {
      String message = String.valueOf(e.getMessage());
      String cause =
          message.startsWith("Unsupported class file") ? message : "the class file is corrupt";
      throw new InputException(location + ": " + cause, e);
    }
  }

  private static MethodNode readBody(ClassReader reader, int wanted) {
    ClassNode holder = holderOf(index -> index == wanted);
    reader.accept(holder, ClassReader.SKIP_FRAMES);
    return holder.methods.get(0);
  }

  /** An empty class, which takes in the methods at the chosen positions. */
  private static ClassNode holderOf(IntPredicate chosen) {
    return new ClassNode(Opcodes.ASM9) {
      private int index;

      @Override
      public @Nullable MethodVisitor visitMethod(
          int access, String name, String descriptor, String signature, String[] exceptions) {
        if (!chosen.test(index++)) {
          return null;
        }
        MethodNode method = new LinkingMethodNode(access, name, descriptor, signature, exceptions);
        methods.add(method);
        return method;
      }
    };
  }

  private MethodCode prepare(ClassNode owner, int index, MethodNode read) {
    ClassValidator.code(read);
    MethodNode method = withoutSubroutines(read);
    int line = 0;
    int lambdas = 0;
    for (AbstractInsnNode insn = method.instructions.getFirst();
        insn != null;
        insn = insn.getNext()) {
      if (insn instanceof LineNumberNode number) {
        line = number.line;
      } else if (insn instanceof InvokeDynamicInsnNode site && LambdaClasses.makesLambda(site)) {
        String name = owner.name + "$$Lambda$" + index + "$" + lambdas++;
        ClassNode spun = LambdaClasses.spin(name, site, owner.sourceFile, line);
        List<MethodCode> bodies = spun.methods.stream().map(MethodCode::new).toList();
        ClassInfo lambda = new ClassInfo(spun, origin, true, bodies::get);
        insn = new LambdaInsn(site, lambda);
        method.instructions.set(site, insn);
        onLambda.accept(lambda);
      }
    }
    return new MethodCode(method);
  }

  private static MethodNode withoutSubroutines(MethodNode method) {
    for (AbstractInsnNode insn = method.instructions.getFirst();
        insn != null;
        insn = insn.getNext()) {
      if (insn.getOpcode() == Opcodes.JSR) {
        String[] exceptions = method.exceptions.toArray(String[]::new);
        MethodNode inlined =
            new JSRInlinerAdapter(
                null, method.access, method.name, method.desc, method.signature, exceptions);
        method.accept(inlined);
        return inlined;
      }
    }
    return method;
  }
}
