package dev.stubsmith.infer.ownership;

import dev.stubsmith.infer.analysis.Analysis;
import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.fact.Findings;
import dev.stubsmith.infer.ownership.emit.CandidateClaims;
import dev.stubsmith.infer.ownership.emit.GenericDeclarations;
import dev.stubsmith.infer.ownership.emit.GroupSelector;
import dev.stubsmith.infer.ownership.emit.OwnershipFacts;
import dev.stubsmith.infer.ownership.emit.OwnershipObstacles;
import dev.stubsmith.infer.ownership.fields.OwningFields;
import dev.stubsmith.infer.ownership.model.OwnershipContext;
import dev.stubsmith.infer.ownership.prove.ProofTable;

/** Infers who must close each resource, for the Resource Leak Checker. */
public record OwnershipAnalysis() implements Analysis<Findings> {
  @Override
  public String kind() {
    return "ownership";
  }

  @Override
  public Findings run(AnalysisContext context) {
    OwnershipContext model = OwnershipContext.of(context);
    ProofTable proofs = new ProofTable(model);
    // Fields come first: they decide which classes are resources, and where an argument can stay.
    OwningFields.decide(model, proofs);
    new GenericDeclarations(model, proofs).decideAll();
    CandidateClaims candidates = new CandidateClaims(model, proofs);
    GroupSelector selection = new GroupSelector(model, proofs, candidates.worthSaying());
    OwnershipFacts.OwnershipResults results =
        new OwnershipFacts(model, proofs, selection).results();
    return new OwnershipFindings(
        results.facts(),
        new OwnershipObstacles(model, proofs, candidates, selection),
        new OwnershipVerifier(model, proofs, results.evident()));
  }
}
