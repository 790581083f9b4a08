package dev.stubsmith.infer.effects;

import dev.stubsmith.infer.analysis.Analysis;
import dev.stubsmith.infer.analysis.Context;

/** Infers {@code @SideEffectFree}, and {@code @WritesFields} or {@code @SideEffectsOnly}. */
public record EffectsAnalysis() implements Analysis<Effects> {
  @Override
  public String kind() {
    return "writes";
  }

  @Override
  public Effects run(Context context) {
    return new Effects(context);
  }
}
