package dev.stubsmith.infer.effects.solve;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.effects.contract.TrustedEffects;
import dev.stubsmith.infer.effects.heap.EffectSummary;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.solver.WorklistSolver;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What each method and all its overriders may write, whoever calls it. */
public final class WriteBounds {
  private final WorklistSolver<SummaryKey, EffectSummary> proved;
  private final WorklistSolver<SummaryKey, EffectSummary> seen;

  /** Solves the bounds of these methods. */
  public WriteBounds(AnalysisContext context, TrustedEffects trusted, List<MethodInfo> methods) {
    EffectContext knowledge = EffectContext.of(context, trusted);
    proved = context.solve(new EffectEquations(knowledge, false), questions(methods));
    seen = context.solve(new EffectEquations(knowledge, true), List.of());
  }

  private static List<SummaryKey> questions(List<MethodInfo> methods) {
    return methods.stream().<SummaryKey>map(SummaryKey.BoundKey::new).toList();
  }

  /** Null for a method that has not been solved. Safe for several threads. */
  public @Nullable EffectSummary find(MethodInfo method) {
    return proved.find(new SummaryKey.BoundKey(method));
  }

  /** Solves the method first, if need be. For one thread. */
  public EffectSummary of(MethodInfo method) {
    return solve(proved, method);
  }

  /** For a method without a bound: the writes that can be seen all the same. For one thread. */
  public EffectSummary visibleWrites(MethodInfo method) {
    return solve(seen, method);
  }

  private static EffectSummary solve(
      WorklistSolver<SummaryKey, EffectSummary> solver, MethodInfo method) {
    SummaryKey question = new SummaryKey.BoundKey(method);
    EffectSummary known = solver.find(question);
    return known != null ? known : solver.solve(List.of(question)).get(question);
  }
}
