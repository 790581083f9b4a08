package dev.stubsmith.infer.effects.solve;

import dev.stubsmith.infer.analysis.Context;
import dev.stubsmith.infer.effects.contract.TrustedEffects;
import dev.stubsmith.infer.effects.heap.Summary;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.solver.Solver;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What each method and all its overriders may write, whoever calls it. */
public final class Bounds {
  private final Solver<Question, Summary> proved;
  private final Solver<Question, Summary> seen;

  /** Solves the bounds of these methods. */
  public Bounds(Context context, TrustedEffects trusted, List<MethodInfo> methods) {
    Knowledge knowledge = Knowledge.of(context, trusted);
    proved = context.solve(new EffectEquations(knowledge, false), questions(methods));
    seen = context.solve(new EffectEquations(knowledge, true), List.of());
  }

  private static List<Question> questions(List<MethodInfo> methods) {
    return methods.stream().<Question>map(Question.Bound::new).toList();
  }

  /** Null for a method that has not been solved. Safe for several threads. */
  public @Nullable Summary find(MethodInfo method) {
    return proved.find(new Question.Bound(method));
  }

  /** Solves the method first, if need be. For one thread. */
  public Summary of(MethodInfo method) {
    return solve(proved, method);
  }

  /** For a method without a bound: the writes that can be seen all the same. For one thread. */
  public Summary visibleWrites(MethodInfo method) {
    return solve(seen, method);
  }

  private static Summary solve(Solver<Question, Summary> solver, MethodInfo method) {
    Question question = new Question.Bound(method);
    Summary known = solver.find(question);
    return known != null ? known : solver.solve(List.of(question)).get(question);
  }
}
