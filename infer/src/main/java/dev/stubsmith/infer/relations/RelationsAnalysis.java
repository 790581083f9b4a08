package dev.stubsmith.infer.relations;

import dev.stubsmith.infer.analysis.Analysis;
import dev.stubsmith.infer.analysis.AnalysisContext;

/** Infers {@code @LessThan}, and the sign and length annotations that go with it. */
public record RelationsAnalysis() implements Analysis<RelationFindings> {
  @Override
  public String kind() {
    return "relations";
  }

  @Override
  public RelationFindings run(AnalysisContext context) {
    return new RelationFindings(context);
  }
}
