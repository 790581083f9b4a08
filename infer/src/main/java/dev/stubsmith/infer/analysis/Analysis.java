package dev.stubsmith.infer.analysis;

import dev.stubsmith.infer.fact.Findings;

/** One kind of inference. Implement it as a record without components, so that two are equal. */
public interface Analysis<F extends Findings> {
  /** Its name for {@code --kinds}. */
  String kind();

  F run(AnalysisContext context);
}
