package dev.stubsmith.infer.ownership;

import dev.stubsmith.infer.analysis.Analysis;
import dev.stubsmith.infer.analysis.Context;
import dev.stubsmith.infer.fact.Findings;

/** Infers who must close each resource, for the Resource Leak Checker. */
public record OwnershipAnalysis() implements Analysis<Findings> {
  @Override
  public String kind() {
    return "ownership";
  }

  @Override
  public Findings run(Context context) {
    Model model = Model.of(context);
    Proofs proofs = new Proofs(model);
    // Fields come first: they decide which classes are resources, and where an argument can stay.
    FieldOwners.decide(model, proofs);
    Candidates candidates = new Candidates(model, proofs);
    Selection selection = new Selection(model, proofs, candidates.worthSaying());
    return new OwnershipFindings(
        new FactWriter(model, proofs, selection).facts(),
        new Obstacles(model, proofs, candidates, selection),
        new Judge(model, proofs));
  }
}
