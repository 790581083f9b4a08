package dev.stubsmith.infer.effects;

import dev.stubsmith.infer.analysis.Analysis;
import dev.stubsmith.infer.analysis.AnalysisContext;

/** Infers {@code @SideEffectFree}, and {@code @WritesFields} or {@code @SideEffectsOnly}. */
public record EffectsAnalysis() implements Analysis<EffectFindings> {
  @Override
  public String kind() {
    return "writes";
  }

  @Override
  public EffectFindings run(AnalysisContext context) {
    return new EffectFindings(context);
  }
}
