package dev.stubsmith.infer.effects.library;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.program.Dispatch;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * The JDK's methods whose code does nothing with the objects that it is given but keep, test and
 * return them: it makes no call that can be overridden, and writes only into what it builds. The
 * constructors of most wrappers are such. Thread-safe.
 */
final class PassiveMethods {
  private static final int MAX_METHODS_READ = 12;

  private final AnalysisContext context;
  private final LibraryTypes types;
  private final Map<MethodInfo, Boolean> known = new ConcurrentHashMap<>();

  PassiveMethods(AnalysisContext context, LibraryTypes types) {
    this.context = context;
    this.types = types;
  }

  /** About this very body, not its overriders. */
  boolean contains(MethodInfo method) {
    return method.owner().origin().isJdk() && known.computeIfAbsent(method, this::search);
  }

  private boolean search(MethodInfo start) {
    List<MethodInfo> methods = new ArrayList<>(List.of(start));
    for (int i = 0; i < methods.size(); i++) {
      MethodFlow flow = i < MAX_METHODS_READ ? context.flows().of(methods.get(i)) : null;
      if (flow == null) {
        return false;
      }
      for (int index = 0; index < flow.size(); index++) {
        if (flow.isReachable(index) && !isPassive(flow, index, methods)) {
          return false;
        }
      }
    }
    return true;
  }

  /** Adds a callee that has to be read too. */
  private boolean isPassive(MethodFlow flow, int index, List<MethodInfo> methods) {
    AbstractInsnNode insn = flow.insn(index);
    if (!(insn instanceof MethodInsnNode call)) {
      int opcode = insn.getOpcode();
      return opcode == Opcodes.PUTFIELD
          ? flow.method().isConstructor() && flow.isThis(index, 0)
          : opcode != Opcodes.PUTSTATIC
              && opcode != Opcodes.INVOKEDYNAMIC
              && (opcode < Opcodes.IASTORE || opcode > Opcodes.SASTORE);
    }
    MethodInfo callee = context.hierarchy().resolve(call);
    if (callee == null || (Dispatch.isVirtual(call) && callee.isOverridable())) {
      return false;
    }
    if (!cannotReachAnything(flow, index, callee) && !methods.contains(callee)) {
      methods.add(callee);
    }
    return true;
  }

  /** Such as building a message, or a new exception for it. */
  private boolean cannotReachAnything(MethodFlow flow, int index, MethodInfo callee) {
    boolean isNew = callee.isConstructor() && !flow.isConstructorChain(index);
    return callee.name().equals("getClass")
        || callee.argumentTypes().stream().skip(isNew ? 1 : 0).allMatch(types::isInert);
  }
}
