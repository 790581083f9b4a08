package dev.stubsmith.core.verify;

import dev.stubsmith.stubs.claim.Claim;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/**
 * The state of pruning: for each warning to be removed, the claims chosen for it and all that they
 * need.
 */
final class ClaimSelection {
  private final Map<Claim, Set<Claim>> needs = new HashMap<>();
  private final Map<CheckerWarning, Set<Claim>> remedies = new LinkedHashMap<>();
  private final Set<Claim> banned = new HashSet<>();

  /** The dependencies hold every claim that can be chosen; a need for any other is met already. */
  ClaimSelection(Map<Claim, List<Claim>> dependencies) {
    dependencies.forEach((claim, needed) -> needs.put(claim, new HashSet<>(needed)));
    needs.values().forEach(needed -> needed.retainAll(dependencies.keySet()));
  }

  Set<Claim> claims() {
    return claimsFor(goals());
  }

  /** The warnings that are to go. */
  List<CheckerWarning> goals() {
    return List.copyOf(remedies.keySet());
  }

  /** The goals' remedies and what those need, less any remedy that rests on a banned claim. */
  Set<Claim> claimsFor(Collection<CheckerWarning> goals) {
    Set<Claim> claims = new TreeSet<>();
    goals.stream()
        .flatMap(goal -> remediesOf(goal).stream())
        .distinct()
        .map(this::withNeeds)
        .filter(group -> Collections.disjoint(group, banned))
        .forEach(claims::addAll);
    return claims;
  }

  void addRemedies(CheckerWarning goal, Set<Claim> claims) {
    remedies.computeIfAbsent(goal, unused -> new HashSet<>()).addAll(claims);
  }

  void giveUp(CheckerWarning goal) {
    remedies.remove(goal);
  }

  void addNeeds(Claim claim, Set<Claim> needed) {
    needs.computeIfAbsent(claim, unused -> new HashSet<>()).addAll(needed);
  }

  void ban(Set<Claim> claims) {
    banned.addAll(claims);
  }

  /** Whether one of the goal's remedies is left out because of a ban. */
  boolean hasLostARemedy(CheckerWarning goal) {
    return !claimsFor(List.of(goal)).containsAll(remediesOf(goal));
  }

  private Set<Claim> remediesOf(CheckerWarning goal) {
    return remedies.getOrDefault(goal, Set.of());
  }

  private Set<Claim> withNeeds(Claim claim) {
    Set<Claim> group = new HashSet<>(Set.of(claim));
    Deque<Claim> pending = new ArrayDeque<>(group);
    while (!pending.isEmpty()) {
      needs.getOrDefault(pending.pop(), Set.of()).stream()
          .filter(group::add)
          .forEach(pending::push);
    }
    return group;
  }
}
