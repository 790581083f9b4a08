package dev.stubsmith.infer.relevance;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.fact.EvidenceStep;
import dev.stubsmith.infer.fact.Fact;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.stubs.claim.Member;
import java.util.ArrayList;
import java.util.List;

/**
 * A use of a field or result whose refinement a checker has forgotten at a call, even with all the
 * facts.
 */
public record LostRefinement(Member callee, EvidenceStep use) {
  /** Those in the inputs, for the checker with this short name. */
  public static List<LostRefinement> findAll(
      AnalysisContext context, List<Fact> facts, String checker) {
    VisibleAnnotations annotations = new VisibleAnnotations(context, facts, List.of());
    List<LostRefinement> lost = new ArrayList<>();
    for (CheckerModel model : CheckerModel.of(List.of(checker), annotations, context.hierarchy())) {
      lost.addAll(
          context.collect(
              context.program().inputMethods(),
              method -> {
                MethodFlow flow = context.flows().of(method);
                return flow == null
                    ? List.of()
                    : UseFinder.lossesIn(
                        new MethodAccesses(flow, context.hierarchy()), model, annotations, context);
              }));
    }
    return lost;
  }
}
