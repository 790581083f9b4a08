package dev.stubsmith.infer.effects;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.effects.heap.EffectSummary;
import dev.stubsmith.infer.fact.Reason;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * The callers in which the stock checker would rely on a refinement that is no longer true. It
 * overlooks what a constructor writes, what a call wrote before it threw, and what a method with a
 * declared bound calls back. An unannotated call on the way makes it forget, and so covers that up;
 * an annotation on such a call would hide the bug. Thread-safe.
 */
public final class StaleReads {
  private final AnalysisContext context;
  private final EffectFindings effects;
  private final Map<MethodInfo, List<StaleReadAnalysis.StaleRead>> known =
      new ConcurrentHashMap<>();

  StaleReads(AnalysisContext context, EffectFindings effects) {
    this.context = context;
    this.effects = effects;
  }

  /**
   * A known caller that would be misled if the method let a test count; null if there is none.
   *
   * @param isForgotten the fields of which the checker keeps nothing across the call even so
   */
  public @Nullable Reason misledByGuard(MethodInfo method, Predicate<FieldInfo> isForgotten) {
    return misledBy(
        method,
        StaleReadAnalysis.StaleRead::guards,
        (flow, read) ->
            !(read.expression() instanceof RefinedExpression.FieldContent value
                && isForgotten.test(value.field())));
  }

  /** The same for a bound on the method's writes. */
  @Nullable Reason misledByBound(MethodInfo method, EffectSummary bound) {
    return misledBy(
        method,
        StaleReadAnalysis.StaleRead::calls,
        (flow, read) -> !effects.changes().mayChange(bound, read.expression()));
  }

  /**
   * The same, where the write is one that the project's own annotation denies, so no checker sees
   * it.
   */
  @Nullable Reason misledByFalseAnnotation(MethodInfo method, EffectSummary bound) {
    return misledBy(
        method,
        StaleReadAnalysis.StaleRead::calls,
        (flow, read) ->
            !effects.changes().mayChange(bound, read.expression())
                && read.calls().stream()
                    .anyMatch(index -> isDenied(flow.insn(index), read.expression())));
  }

  private @Nullable Reason misledBy(
      MethodInfo method,
      Function<StaleReadAnalysis.StaleRead, BitSet> calls,
      BiPredicate<MethodFlow, StaleReadAnalysis.StaleRead> counts) {
    return MisledCallers.first(
        context,
        method,
        (flow, call) ->
            known
                .computeIfAbsent(flow.method(), key -> StaleReadAnalysis.of(context, effects, flow))
                .stream()
                .filter(read -> calls.apply(read).get(call) && counts.test(flow, read))
                .findFirst()
                .map(
                    read ->
                        flow.step(
                            read.index(),
                            "would then rely on an outdated check of "
                                + describe(read.expression())))
                .orElse(null));
  }

  private static String describe(RefinedExpression expression) {
    if (expression instanceof RefinedExpression.FieldContent value) {
      return value.field().name();
    }
    return expression instanceof RefinedExpression.MethodResult result
        ? result.method().name() + "()"
        : "an array's element";
  }

  /**
   * A constructor that goes on after calling this one with {@code this(...)}; null if there is
   * none. A checker enters it with the values of the fields' initialisers, and a bound on the
   * callee would keep those, since a bound leaves out the object that is being built.
   */
  @Nullable Reason misledByDelegation(MethodInfo constructor) {
    if (constructor.owner().fields().stream().allMatch(each -> each.isStatic() || each.isFinal())) {
      return null;
    }
    return MisledCallers.first(
        context,
        constructor,
        (flow, call) ->
            flow.isConstructorChain(call)
                    && flow.delegates()
                    && IntStream.range(call + 1, flow.size())
                        .anyMatch(
                            later -> flow.insn(later).getOpcode() >= 0 && !flow.isReturn(later))
                ? flow.step(call, "would then rely on the initial values of the fields")
                : null);
  }

  private boolean isDenied(AbstractInsnNode insn, RefinedExpression expression) {
    MethodInfo callee =
        insn instanceof MethodInsnNode call ? context.hierarchy().resolve(call) : null;
    return callee != null && effects.deniesChange(callee, expression);
  }
}
