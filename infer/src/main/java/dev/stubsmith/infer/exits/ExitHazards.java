package dev.stubsmith.infer.exits;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.effects.EffectFindings;
import dev.stubsmith.infer.effects.MisledCallers;
import dev.stubsmith.infer.effects.StaleKeys;
import dev.stubsmith.infer.fact.Dialect;
import dev.stubsmith.infer.fact.Reason;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.flow.StaticTypes;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.semantics.AnnotationTopic;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.TryCatchBlockNode;

/**
 * A search for a known caller in which a checker would misuse a true annotation about exits, and so
 * hide a bug. Thread-safe.
 */
record ExitHazards(AnalysisContext context, EffectFindings effects) {
  /**
   * For {@code @ThrowsException} and {@code @TerminatesExecution}; null if all callers are safe.
   */
  @Nullable Reason ofNoReturn(MethodInfo method, ExitSummary exit) {
    boolean stock = context.options().dialect() == Dialect.STOCK;
    ClassInfo thrown = exit.thrown();
    // A checker traces leaks for the declared exceptions. Only ours does so for an undeclared one.
    List<String> declared = method.node().exceptions;
    boolean traced =
        thrown == null
            || declared.stream()
                .anyMatch(
                    type ->
                        context.hierarchy().isSubtype(thrown, type)
                            && !(stock && isUnchecked(thrown)))
            || (!stock && declared.isEmpty());
    Reason leak =
        traced
            ? null
            : firstCaller(
                method,
                (flow, index) ->
                    mayHoldResource(flow, index)
                        ? "may have a resource open, whose leak the annotation would hide"
                        : null);
    // Stubsmith's checkers give a handler the method's own writes.
    return leak != null
        ? leak
        : ofGuard(method, false, field -> !stock && writesItself(method, field));
  }

  /** Either annotation lets a test in the caller count, whose result may then become outdated. */
  private @Nullable Reason ofGuard(
      MethodInfo method, boolean returns, Predicate<FieldInfo> isForgotten) {
    Reason stale = effects.staleReads().misledByGuard(method, isForgotten);
    StaleKeys keys = new StaleKeys(context, effects);
    return stale != null
        ? stale
        : firstCaller(
            method,
            (flow, index) ->
                keys.isGuardedBy(flow, index, returns)
                    ? "guards a look-up that may fail all the same, since the container or key changes in between"
                    : null);
  }

  private boolean writesItself(MethodInfo method, FieldInfo field) {
    return context.uses().writesOf(field).stream()
        .allMatch(write -> write.method().equals(method) || write.method().isConstructor());
  }

  /**
   * For {@code @AssertMethod}. The stock checker assumes its condition as soon as that is
   * evaluated.
   */
  @Nullable Reason ofAssertion(MethodInfo method, int argument, ClassInfo thrown) {
    Reason stale = ofGuard(method, true, field -> false);
    return stale != null || context.options().dialect() != Dialect.STOCK
        ? stale
        : firstCaller(
            method,
            (flow, index) -> {
              List<TryCatchBlockNode> handlers = flow.handlers(index);
              if (handlers.stream()
                  .anyMatch(
                      block ->
                          block.type != null
                              && !context.hierarchy().isSubtype(thrown, block.type))) {
                return "catches another exception, where the condition would be assumed";
              }
              int condition = flow.operand(index, argument).stream().max().orElse(-1);
              return argument + 1 < flow.operandCount(index)
                      && condition >= 0
                      && IntStream.range(condition + 1, index)
                          .anyMatch(later -> canFail(flow, later))
                  ? "has a later argument that may rely on the condition"
                  : null;
            });
  }

  /** Whether a checker may warn at the instruction. Concatenation and boxing accept anything. */
  private static boolean canFail(MethodFlow flow, int index) {
    AbstractInsnNode insn = flow.insn(index);
    if (!flow.isReachable(index) || flow.operandCount(index) == 0) {
      return false;
    } else if (insn instanceof MethodInsnNode call) {
      return !(call.name.equals("valueOf") && call.owner.startsWith("java/lang/"))
          && !(call.owner.equals("java/lang/StringBuilder")
              && call.name.matches("<init>|append|toString"));
    }
    int opcode = insn.getOpcode();
    return (opcode == Opcodes.GETFIELD && !flow.isThis(index, 0))
        || opcode == Opcodes.ARRAYLENGTH
        || opcode == Opcodes.NEWARRAY
        || (opcode >= Opcodes.IALOAD && opcode <= Opcodes.SALOAD);
  }

  private boolean mayHoldResource(MethodFlow flow, int call) {
    for (int index = 0; index < call; index++) {
      boolean makes =
          flow.insn(index).getOpcode() == Opcodes.NEW || flow.insn(index) instanceof MethodInsnNode;
      ClassInfo type =
          makes && flow.isReachable(index)
              ? context.hierarchy().classOf(StaticTypes.of(flow, index))
              : null;
      if (type != null && mayNeedClosing(type)) {
        return true;
      }
    }
    return false;
  }

  private boolean mayNeedClosing(ClassInfo type) {
    return context.hierarchy().isSubtype(type, "java/lang/AutoCloseable")
        || context.contracts().on(type).stream()
            .anyMatch(
                declared ->
                    AnnotationTopic.of(declared.annotation()) == AnnotationTopic.OWNERSHIP
                        && !declared.annotation().texts("value").isEmpty());
  }

  private boolean isUnchecked(ClassInfo exception) {
    return context.hierarchy().isSubtype(exception, "java/lang/RuntimeException")
        || context.hierarchy().isSubtype(exception, "java/lang/Error");
  }

  private @Nullable Reason firstCaller(
      MethodInfo method, BiFunction<MethodFlow, Integer, @Nullable String> hazardAt) {
    return MisledCallers.first(
        context,
        method,
        (flow, call) -> {
          String hazard = hazardAt.apply(flow, call);
          return hazard == null ? null : flow.step(call, hazard);
        });
  }
}
