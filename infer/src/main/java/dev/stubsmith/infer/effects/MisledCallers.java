package dev.stubsmith.infer.effects;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.fact.EvidenceStep;
import dev.stubsmith.infer.fact.Reason;
import dev.stubsmith.infer.flow.InstructionSite;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.program.ClassOrigin;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** The search of a method's callers for one in which an annotation would hide a bug. */
public final class MisledCallers {
  private MisledCallers() {}

  /**
   * The first call in checked code that has a hazard; null if none has.
   *
   * @param hazardAt the step at which a call, given by its caller's code and its index, misleads
   */
  public static @Nullable Reason first(
      AnalysisContext context,
      MethodInfo method,
      BiFunction<MethodFlow, Integer, @Nullable EvidenceStep> hazardAt) {
    for (InstructionSite call : context.callsBoundBy(method)) {
      MethodFlow flow =
          call.method().owner().origin() == ClassOrigin.PROJECT
              ? context.flows().of(call.method())
              : null;
      EvidenceStep step =
          flow == null || !flow.isReachable(call.index())
              ? null
              : hazardAt.apply(flow, call.index());
      if (flow != null && step != null) {
        EvidenceStep calling = flow.step(call.index(), "calls " + method);
        return Reason.of(
            "its caller " + call.method() + " " + step,
            step.line() == calling.line() ? List.of(step) : List.of(calling, step));
      }
    }
    return null;
  }
}
