package dev.stubsmith.core.verify;

import dev.stubsmith.stubs.claim.Claim;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/**
 * Reduces the claims to a small subset that removes the same warnings, by greedy guess-and-check. A
 * checker run takes minutes, which rules out delta debugging: the code around each removed warning
 * suggests the claims that remove it, one run tries them all at once, and only the guesses that it
 * refutes are corrected and tried again.
 */
final class Pruner {
  private static final int MAX_TRIALS = 5;

  private final ClaimSelection selection;
  private final WarningAttribution attribution;
  private final PruningTrial none;
  private final PruningTrial all;

  /**
   * Starts from two trials.
   *
   * @param needs every claim, with those that it depends on
   * @param none the runs with no claim; our own checkers remove some warnings unaided
   * @param all the runs with every claim
   */
  Pruner(
      Map<Claim, List<Claim>> needs,
      WarningAttribution attribution,
      PruningTrial none,
      PruningTrial all) {
    this.selection = new ClaimSelection(needs);
    this.attribution = attribution;
    this.none = none;
    this.all = all;
  }

  /** The best set that {@code check} has confirmed; at worst the empty one. */
  PruningTrial prune(Function<Set<Claim>, PruningTrial> check) {
    none.beyond(all)
        .forEach(goal -> selection.addRemedies(goal, attribution.remedies(goal, Set.of())));
    Map<Set<Claim>, PruningTrial> tried = new LinkedHashMap<>(Map.of(Set.of(), none));
    for (int left = MAX_TRIALS - 1; left >= 0 && !tried.containsKey(selection.claims()); left--) {
      PruningTrial trial = check.apply(selection.claims());
      tried.put(trial.claims(), trial);
      // What is added now may call for another correction, so the last one only takes away.
      correct(trial, left > 1);
    }
    return tried.values().stream()
        .filter(PruningTrial::isAcceptable)
        .min(PruningTrial.BEST_FIRST)
        .orElse(none);
  }

  private void correct(PruningTrial trial, boolean mayAdd) {
    Set<CheckerWarning> gone = new HashSet<>(none.beyond(trial));
    for (CheckerWarning goal : selection.goals()) {
      if (!gone.contains(goal)) {
        Set<Claim> more = attribution.remedies(goal, trial.claims());
        if (mayAdd && !more.isEmpty() && !selection.hasLostARemedy(goal)) {
          selection.addRemedies(goal, more);
        } else {
          selection.giveUp(goal);
        }
      }
    }
    Set<CheckerWarning> avoidable = new HashSet<>(trial.beyond(all));
    List<Set<Claim>> blame = new ArrayList<>();
    for (CheckerWarning added : trial.beyond(none)) {
      Set<Claim> culprits = attribution.culprits(added, trial.claims()::contains);
      // A warning that is absent with all claims reveals an undeclared dependency.
      Set<Claim> missing =
          mayAdd && avoidable.contains(added)
              ? attribution.remedies(added, trial.claims())
              : Set.of();
      if (missing.isEmpty()) {
        blame.add(culprits);
      } else {
        culprits.forEach(culprit -> selection.addNeeds(culprit, missing));
      }
    }
    boolean mustDrop = !mayAdd && !trial.isAcceptable();
    Map<CheckerWarning, Set<Claim>> supports = new HashMap<>();
    selection.goals().forEach(goal -> supports.put(goal, selection.claimsFor(List.of(goal))));
    blame.stream()
        .filter(culprits -> mustDrop || !isWorthKeeping(culprits, supports, blame))
        .forEach(selection::ban);
  }

  /** Whether more warnings would come back without the culprits than would go with them. */
  private static boolean isWorthKeeping(
      Set<Claim> culprits, Map<CheckerWarning, Set<Claim>> supports, List<Set<Claim>> blame) {
    Set<Claim> lost = new HashSet<>();
    Set<Claim> kept = new HashSet<>();
    int gain = 0;
    for (Set<Claim> support : supports.values()) {
      if (Collections.disjoint(support, culprits)) {
        kept.addAll(support);
      } else {
        lost.addAll(support);
        gain++;
      }
    }
    lost.removeAll(kept);
    return gain > blame.stream().filter(others -> !Collections.disjoint(others, lost)).count();
  }
}
