package dev.stubsmith.core.drift.compare;

import dev.stubsmith.core.Workspace;
import dev.stubsmith.infer.Inference;
import dev.stubsmith.infer.fact.Fact;
import dev.stubsmith.infer.fact.Verdict;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.claim.Target;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A memo of the analyses' verdicts on claims. */
public final class VerdictCache {
  /** What decides whose business a claim is. */
  private record ClaimShape(String annotation, Target.TargetKind target, String typePath) {
    static ClaimShape of(Claim claim) {
      return new ClaimShape(
          claim.annotation().type(), claim.target().kind(), claim.target().typePath());
    }
  }

  private final Inference inference;
  private final List<String> kinds;
  private final Map<Claim, Optional<Verdict>> verdicts = new HashMap<>();
  private final Map<ClaimShape, String> kindByShape = new HashMap<>();

  public VerdictCache(Workspace workspace) {
    inference = workspace.inference();
    kinds = workspace.settings().kinds();
    for (Fact fact : workspace.facts()) {
      verdicts.put(
          fact.claim(), Optional.of(new Verdict(Verdict.VerdictKind.HOLDS, fact.reason())));
    }
  }

  /** Empty if no analysis knows the annotation. */
  Optional<Verdict> verdictOn(Claim claim) {
    return verdicts.computeIfAbsent(claim, unknown -> inference.judge(claim, kinds));
  }

  /** The analysis that knows the claim's annotation. */
  Optional<String> kindOf(Claim claim) {
    for (String kind : kinds) {
      if (!kindByShape.containsKey(ClaimShape.of(claim))
          && inference.judge(claim, List.of(kind)).isPresent()) {
        kindByShape.put(ClaimShape.of(claim), kind);
      }
    }
    return Optional.ofNullable(kindByShape.get(ClaimShape.of(claim)));
  }

  /** Whether one analysis speaks of one place in both. */
  boolean compete(Claim one, Claim other) {
    return placeOf(one).equals(placeOf(other))
        && kindOf(one).isPresent()
        && kindOf(one).equals(kindOf(other));
  }

  /** Whether a promise, on the fact's member or inherited by it, says all that the fact does. */
  boolean implies(Claim promise, Claim fact) {
    Claim inherited = new Claim(fact.member(), promise.target(), promise.annotation());
    return inherited.equals(fact)
        || (compete(promise, fact)
            && inference.implies(inherited, fact, kindOf(fact).stream().toList()));
  }

  /** An annotation in front of a method may be read as the method's or as its result's. */
  private static Target placeOf(Claim claim) {
    return claim.target().equals(Target.RETURN) ? Target.METHOD : claim.target();
  }
}
