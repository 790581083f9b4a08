package dev.stubsmith.infer.effects.library;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.flow.ValueOrigins;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.Dispatch;
import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * The template methods that a JDK method calls on its own receiver, as {@code HashMap.put} calls
 * {@code removeEldestEntry}. They are found by following the receiver through the JDK's code.
 */
final class SelfCalls {
  private static final Pattern HARMLESS_NATIVES_OWNER =
      Pattern.compile("java/lang/(Object|Throwable|System|ref/Reference)");

  private static final int MAX_METHODS_READ = 60;

  private record TrackedArgument(MethodInfo method, int argument) {}

  private SelfCalls() {}

  /**
   * The methods outside the JDK that may be called on an instance of exactly {@code receiver}; null
   * if the receiver escapes, so that any may be.
   */
  static @Nullable Set<MethodInfo> of(
      MethodInfo jdkMethod, ClassInfo receiver, AnalysisContext context) {
    Set<MethodInfo> found = new LinkedHashSet<>();
    List<TrackedArgument> pending = new ArrayList<>(List.of(new TrackedArgument(jdkMethod, 0)));
    for (int i = 0; i < pending.size(); i++) {
      MethodInfo method = pending.get(i).method();
      MethodFlow flow = context.flows().of(method);
      if (i > MAX_METHODS_READ || (flow == null && !isHarmlessNative(method))) {
        return null;
      }
      int self = ValueOrigins.ofArgument(pending.get(i).argument());
      for (int index = 0; flow != null && index < flow.size(); index++) {
        for (int position = 0; position < flow.operandCount(index); position++) {
          if (!flow.operand(index, position).contains(self)) {
            continue;
          }
          if (!(flow.insn(index) instanceof MethodInsnNode call)) {
            if (leaks(flow, index, position, self, i == 0)) {
              return null;
            }
            continue;
          }
          MethodInfo callee = context.hierarchy().resolve(call);
          if (callee != null && Dispatch.isVirtual(call)) {
            callee =
                position == 0
                    ? context.hierarchy().select(receiver, callee)
                    : callee.isOverridable() ? null : callee;
          }
          if (callee == null) {
            return null;
          } else if (!callee.owner().origin().isJdk()) {
            found.add(callee);
          } else if (!pending.contains(new TrackedArgument(callee, position))) {
            pending.add(new TrackedArgument(callee, position));
          }
        }
      }
    }
    return found;
  }

  /**
   * Whether a JDK constructor hands an instance of the class to another object, through which any
   * later call may come back to it. {@code PrintStream} wraps itself in a writer.
   */
  static boolean escapesFromConstructor(ClassInfo receiver, AnalysisContext context) {
    Set<ClassInfo> lineage = Set.copyOf(context.hierarchy().supertypes(receiver));
    return lineage.stream()
        .filter(parent -> parent.origin().isJdk() && !parent.name().equals(Hierarchy.OBJECT))
        .flatMap(parent -> parent.methods("<init>").stream())
        .filter(
            constructor ->
                context.uses().callsNaming(constructor).stream()
                    .anyMatch(site -> lineage.contains(site.method().owner())))
        .anyMatch(constructor -> of(constructor, receiver, context) == null);
  }

  /** Keeping itself in a field of its own, as a lock or for "no cause", calls nothing. */
  private static boolean leaks(
      MethodFlow flow, int index, int position, int self, boolean outermost) {
    return switch (flow.insn(index).getOpcode()) {
      case Opcodes.PUTFIELD -> position == 1 && !flow.operand(index, 0).isOnly(self);
      case Opcodes.ARETURN ->
          !outermost
              && !flow.method().name().matches("fillInStackTrace|initCause|append|requireNonNull");
      case Opcodes.PUTSTATIC, Opcodes.AASTORE, Opcodes.INVOKEDYNAMIC, Opcodes.ATHROW -> true;
      default -> false;
    };
  }

  private static boolean isHarmlessNative(MethodInfo method) {
    return HARMLESS_NATIVES_OWNER.matcher(method.owner().name()).matches() && !method.isAbstract();
  }
}
