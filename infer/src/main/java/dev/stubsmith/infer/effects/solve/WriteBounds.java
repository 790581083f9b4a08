package dev.stubsmith.infer.effects.solve;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.effects.contract.TrustedEffects;
import dev.stubsmith.infer.effects.heap.EffectSummary;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.solver.WorklistSolver;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The solved write set of each method, over all its overriders and for any caller. */
public final class WriteBounds {
  private final WorklistSolver<SummaryKey, EffectSummary> proved;
  private final WorklistSolver<SummaryKey, EffectSummary> seen;
  private final CalleeModels callees;

  /** Solves the bounds of these methods. */
  public WriteBounds(AnalysisContext context, TrustedEffects trusted, List<MethodInfo> methods) {
    EffectContext shared = EffectContext.of(context, trusted);
    callees = shared.callees();
    proved = context.solve(new EffectEquations(shared, false), keys(methods));
    seen = context.solve(new EffectEquations(shared, true), List.of());
  }

  private List<SummaryKey> keys(List<MethodInfo> methods) {
    return methods.stream().map(this::keyOf).toList();
  }

  private SummaryKey keyOf(MethodInfo method) {
    return !method.owner().isInput() && callees.isModelled(method)
        ? new SummaryKey.CallSitesKey(method)
        : new SummaryKey.BoundKey(method);
  }

  /** Null for a method that has not been solved. Safe for several threads. */
  public @Nullable EffectSummary find(MethodInfo method) {
    return proved.find(keyOf(method));
  }

  /** Solves the method first, if need be. For one thread. */
  public EffectSummary of(MethodInfo method) {
    return solve(proved, method);
  }

  /** For a method without a bound: the writes that can be seen all the same. For one thread. */
  public EffectSummary visibleWrites(MethodInfo method) {
    return solve(seen, method);
  }

  private EffectSummary solve(WorklistSolver<SummaryKey, EffectSummary> solver, MethodInfo method) {
    SummaryKey key = keyOf(method);
    EffectSummary known = solver.find(key);
    return known != null ? known : solver.solve(List.of(key)).get(key);
  }
}
