package dev.stubsmith.infer.exits;

import dev.stubsmith.infer.analysis.Analysis;
import dev.stubsmith.infer.analysis.Context;

/** Infers {@code @ThrowsException}, {@code @TerminatesExecution} and {@code @AssertMethod}. */
public record ExitsAnalysis() implements Analysis<Exits> {
  @Override
  public String kind() {
    return "throws";
  }

  @Override
  public Exits run(Context context) {
    return new Exits(context);
  }
}
