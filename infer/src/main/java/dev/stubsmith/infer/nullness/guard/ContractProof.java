package dev.stubsmith.infer.nullness.guard;

import dev.stubsmith.infer.nullness.flow.NullPremise;
import dev.stubsmith.stubs.claim.Claim;
import java.util.List;
import java.util.Set;

/**
 * Why a contract holds.
 *
 * @param guards the claims that tell a checker which calls on the way do not return
 * @param declared whether a checker sees the contract without our help
 */
public record ContractProof(
    ProofStrength strength, Set<NullPremise> premises, List<Claim> guards, boolean declared) {
  /** Of a contract that someone wrote, and that we cannot prove. */
  public static final ContractProof DECLARED =
      new ContractProof(ProofStrength.CHECKED, Set.of(), List.of(), true);

  /** This proof, with a further premise of some strength. */
  public ContractProof and(NullPremise premise, ProofStrength itsStrength) {
    return new ContractProof(
        strength.min(itsStrength), NullPremise.union(premises, Set.of(premise)), guards, declared);
  }
}
