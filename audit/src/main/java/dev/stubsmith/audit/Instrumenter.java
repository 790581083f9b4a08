package dev.stubsmith.audit;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * The bytecode instrumentation that makes a class report to an {@link Audit}. It adds no member
 * that reflection could see.
 */
final class Instrumenter {
  private static final int LARGE_INITIALISER = 2000;

  private final Audit audit;
  private final ClassLoader loader;
  private final FactIndex factIndex;
  private final WriteProbes writeProbes;

  Instrumenter(Audit audit, ClassLoader loader) {
    this.audit = audit;
    this.loader = loader;
    this.factIndex = new FactIndex(audit, loader);
    this.writeProbes = new WriteProbes(audit, loader);
  }

  byte[] instrument(byte[] classFile) {
    ClassNode type = new ClassNode();
    new ClassReader(classFile).accept(type, ClassReader.EXPAND_FRAMES);
    Map<MethodNode, List<RuntimeCheck>> checks = factIndex.checksByMethod(type);
    for (MethodNode method : type.methods) {
      if (method.instructions.size() > 0) {
        instrument(type, method, checks.getOrDefault(method, List.of()));
      }
    }
    ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    type.accept(writer);
    return writer.toByteArray();
  }

  private void instrument(ClassNode type, MethodNode method, List<RuntimeCheck> checks) {
    AbstractInsnNode superCall = superCall(method);
    String className = type.name.replace('/', '.');
    AuditedMethod audited =
        new AuditedMethod(loader, className, method.name, checks, hiddenParameters(type, method));
    CallProbes callProbes = new CallProbes(method);
    // No call answers for an initialiser's writes, and probes could make a large table too large.
    if (!audited.isClassInitialiser() || method.instructions.size() < LARGE_INITIALISER) {
      writeProbes.addTo(method, superCall);
    }
    boolean disposes =
        (method.access & Opcodes.ACC_STATIC) == 0
            && audit.disposals.watches(className, method.name);
    if (audited.isClassInitialiser() || !checks.isEmpty() || disposes) {
      callProbes.add(Probes.idOf(audit, audited), superCall);
    }
  }

  /**
   * A constructor's {@code this(...)} or {@code super(...)}: the call that matches no {@code new}.
   */
  private static @Nullable AbstractInsnNode superCall(MethodNode method) {
    int unfinished = 0;
    for (AbstractInsnNode insn : method.instructions) {
      if (insn.getOpcode() == Opcodes.NEW) {
        unfinished++;
      } else if (insn instanceof MethodInsnNode call && call.name.equals("<init>")) {
        if (unfinished-- == 0) {
          return call;
        }
      }
    }
    return null;
  }

  private static int hiddenParameters(ClassNode type, MethodNode method) {
    if (!method.name.equals("<init>")) {
      return 0;
    }
    if ((type.access & Opcodes.ACC_ENUM) != 0) {
      return 2;
    }
    return type.innerClasses.stream()
            .filter(inner -> inner.name.equals(type.name) && inner.outerName != null)
            .anyMatch(inner -> (inner.access & Opcodes.ACC_STATIC) == 0)
        ? 1
        : 0;
  }
}
