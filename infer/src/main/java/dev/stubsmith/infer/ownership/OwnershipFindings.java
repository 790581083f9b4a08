package dev.stubsmith.infer.ownership;

import dev.stubsmith.infer.fact.Fact;
import dev.stubsmith.infer.fact.Findings;
import dev.stubsmith.infer.fact.Obstacle;
import dev.stubsmith.infer.fact.Verdict;
import dev.stubsmith.infer.ownership.emit.OwnershipObstacles;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.claim.Member;
import java.util.List;
import java.util.Optional;

/** The result of the ownership analysis. Obstacles and verdicts solve more goals on demand. */
record OwnershipFindings(List<Fact> facts, OwnershipObstacles explainer, OwnershipVerifier judge)
    implements Findings {
  @Override
  public synchronized List<Obstacle> obstacles(Member member) {
    return explainer.of(member);
  }

  @Override
  public synchronized Optional<Verdict> judge(Claim claim) {
    return judge.verdict(claim);
  }

  @Override
  public boolean implies(Claim promise, Claim fact) {
    return judge.implies(promise, fact);
  }
}
