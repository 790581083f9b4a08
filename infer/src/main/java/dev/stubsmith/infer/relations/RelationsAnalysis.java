package dev.stubsmith.infer.relations;

import dev.stubsmith.infer.analysis.Analysis;
import dev.stubsmith.infer.analysis.Context;

/** Infers {@code @LessThan}, and the sign and length annotations that go with it. */
public record RelationsAnalysis() implements Analysis<Relations> {
  @Override
  public String kind() {
    return "relations";
  }

  @Override
  public Relations run(Context context) {
    return new Relations(context);
  }
}
