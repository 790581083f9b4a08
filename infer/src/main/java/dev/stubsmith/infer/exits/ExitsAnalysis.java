package dev.stubsmith.infer.exits;

import dev.stubsmith.infer.analysis.Analysis;
import dev.stubsmith.infer.analysis.AnalysisContext;

/** Infers {@code @ThrowsException}, {@code @TerminatesExecution} and {@code @AssertMethod}. */
public record ExitsAnalysis() implements Analysis<ExitFindings> {
  @Override
  public String kind() {
    return "throws";
  }

  @Override
  public ExitFindings run(AnalysisContext context) {
    return new ExitFindings(context);
  }
}
