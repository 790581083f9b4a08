package dev.stubsmith.infer.fact;

import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.claim.Prerequisites;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * A claim that has been inferred, about an input or about a library member that the inputs call.
 *
 * @param needs the claims that must be written too, or a checker would reject or misread this one
 */
public record Fact(Claim claim, Reason reason, Standing standing, List<Claim> needs) {
  /** Whether the claim is worth writing down. */
  public enum Standing {
    /** Proved, and new to the checker. */
    PROVED,
    /** Not proved: a checked annotation for which there is evidence of what the author meant. */
    PROPOSAL,
    /** Proved, but not written: the place has such an annotation already, or inherits one. */
    DECLARED,
    /** Found by the Checker Framework's whole-program inference, not proved by us. */
    FROM_WPI
  }

  /** Whether the claim belongs in stubs and sources. */
  public boolean isNew() {
    return standing != Standing.DECLARED;
  }

  public boolean isProposal() {
    return standing == Standing.PROPOSAL;
  }

  /** The facts less those that {@code unwanted} accepts, and less all that need one of those. */
  public static List<Fact> without(List<Fact> facts, Predicate<Fact> unwanted) {
    Set<Claim> dropped =
        facts.stream().filter(unwanted).map(Fact::claim).collect(Collectors.toSet());
    if (dropped.isEmpty()) {
      return facts;
    }
    Map<Claim, List<Claim>> needs = needsOfNew(facts);
    dropped.addAll(Prerequisites.unmet(needs.keySet(), needs, dropped).keySet());
    return facts.stream().filter(fact -> !dropped.contains(fact.claim())).toList();
  }

  /** For each new claim among the facts, the claims that it needs. */
  public static Map<Claim, List<Claim>> needsOfNew(Collection<Fact> facts) {
    Map<Claim, List<Claim>> needs = new HashMap<>();
    for (Fact fact : facts) {
      if (fact.isNew()) {
        needs.computeIfAbsent(fact.claim(), claim -> new ArrayList<>()).addAll(fact.needs());
      }
    }
    return needs;
  }
}
