package dev.stubsmith.infer.ownership.prove;

import dev.stubsmith.infer.fact.EvidenceStep;
import dev.stubsmith.infer.fact.Reason;
import dev.stubsmith.infer.ownership.model.MethodGoal;
import dev.stubsmith.infer.ownership.model.OwnershipClaim;
import dev.stubsmith.infer.ownership.model.OwnershipContext;
import dev.stubsmith.infer.ownership.model.OwnershipProof;
import dev.stubsmith.infer.solver.WorklistSolver;
import dev.stubsmith.stubs.claim.Member;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The proofs of all ownership claims: method goals from the solver, on demand, and the others as
 * they are decided.
 */
public final class ProofTable {
  /** A longer chain would not be read, and costs its length for every method along it. */
  private static final int MAX_CHAIN = 64;

  private final WorklistSolver<MethodGoal, OwnershipProof> solver;
  private final Map<OwnershipClaim, OwnershipProof> decided = new LinkedHashMap<>();
  private final Set<OwnershipClaim> proposed = new HashSet<>();

  public ProofTable(OwnershipContext model) {
    solver = model.context().solve(new GoalEquations(model), List.of());
  }

  /** Solves many goals at once, which is much faster than asking for them one by one. */
  public void prepare(Collection<? extends OwnershipClaim> promises) {
    List<MethodGoal> open = new ArrayList<>();
    for (OwnershipClaim promise : promises) {
      if (promise instanceof MethodGoal goal && solver.find(goal) == null) {
        open.add(goal);
      }
    }
    if (!open.isEmpty()) {
      solver.solve(open);
    }
  }

  public OwnershipProof of(MethodGoal goal) {
    prepare(List.of(goal));
    return solver.get(goal);
  }

  /** Null for a promise about a field or class that was never considered. */
  public @Nullable OwnershipProof find(OwnershipClaim promise) {
    OwnershipProof known = decided.get(promise);
    return known == null && promise instanceof MethodGoal goal ? of(goal) : known;
  }

  /** Takes a checked claim as holding on the strength of evidence alone. Proofs do not see this. */
  public void propose(OwnershipClaim promise, OwnershipProof evidence) {
    decided.put(promise, evidence);
    proposed.add(promise);
  }

  public boolean isProposed(OwnershipClaim promise) {
    return proposed.contains(promise);
  }

  public void decide(OwnershipClaim promise, OwnershipProof proof) {
    decided.put(promise, proof);
    proposed.remove(promise);
  }

  /** The promises that were decided and hold, less those that only serve another. */
  public List<OwnershipClaim> upheld() {
    return decided.entrySet().stream()
        .filter(entry -> entry.getValue().holds())
        .map(Map.Entry::getKey)
        .filter(
            promise ->
                !(promise instanceof MethodGoal.CallsMethod
                    || promise instanceof OwnershipClaim.CreatesObligation))
        .toList();
  }

  public List<OwnershipClaim> decidedOn(Member member) {
    return decided.keySet().stream().filter(key -> key.member().equals(member)).toList();
  }

  public Reason reason(OwnershipProof proof) {
    List<EvidenceStep> chain = new ArrayList<>();
    Set<MethodGoal> seen = new HashSet<>();
    for (OwnershipProof link = proof;
        link != null && link.step() != null && chain.size() < MAX_CHAIN; ) {
      chain.add(link.step());
      MethodGoal next = link.next();
      OwnershipProof deeper = next != null && seen.add(next) ? solver.find(next) : null;
      // A callee that was taken on trust may have a proof of its own that says otherwise.
      link = deeper != null && deeper.isTrue() == link.isTrue() ? deeper : null;
    }
    EvidenceStep first = chain.get(0);
    String summary = first.line() > 0 ? first.toString() : first.action();
    boolean onlyRemark = chain.size() == 1 && first.line() == 0 && !first.member().isMethod();
    return new Reason(
        summary,
        onlyRemark ? List.of() : List.of(chain),
        proof.contracts().stream().sorted().toList());
  }
}
