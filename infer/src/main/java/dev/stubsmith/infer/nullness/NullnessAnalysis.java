package dev.stubsmith.infer.nullness;

import dev.stubsmith.infer.analysis.Analysis;
import dev.stubsmith.infer.analysis.AnalysisContext;

/**
 * Infers {@code @Pure}, null contracts and initialisation states, and proposes {@code @Nullable}.
 */
public record NullnessAnalysis() implements Analysis<NullnessFindings> {
  @Override
  public String kind() {
    return "nullness";
  }

  @Override
  public NullnessFindings run(AnalysisContext context) {
    return new NullnessFindings(context);
  }
}
