package dev.stubsmith.stubs.claim;

import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The rule that a claim is written only together with all the claims that it needs. */
public final class Prerequisites {
  private Prerequisites() {}

  /**
   * The claims that need a missing one, directly or not, each with its first unmet need.
   *
   * @param needs a need that is neither missing nor among the claims counts as met
   */
  public static Map<Claim, Claim> unmet(
      Collection<Claim> claims, Map<Claim, List<Claim>> needs, Collection<Claim> missing) {
    Set<Claim> absent = new HashSet<>(missing);
    Map<Claim, Claim> unmet = new LinkedHashMap<>();
    for (boolean more = !absent.isEmpty(); more; more = absent.addAll(unmet.keySet())) {
      for (Claim claim : claims) {
        for (Claim need : needs.getOrDefault(claim, List.of())) {
          if (absent.contains(need) && !absent.contains(claim)) {
            unmet.putIfAbsent(claim, need);
          }
        }
      }
    }
    return unmet;
  }
}
