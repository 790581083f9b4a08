package dev.stubsmith.core.verify;

import dev.stubsmith.checker.run.Warning;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * Multiset differences between lists of warnings. Messages are ignored, since they spell out the
 * annotations.
 */
final class WarningDiff {
  private WarningDiff() {}

  /** The warnings that have no counterpart among the others with the same position and key. */
  static List<Warning> minus(List<Warning> warnings, List<Warning> others) {
    return minus(warnings, others, w -> List.of(w.file(), w.offset(), w.key()));
  }

  /** As {@link #minus}, but a warning that has only changed its key has a counterpart too. */
  static List<Warning> onlyIn(List<Warning> warnings, List<Warning> others) {
    return minus(
        minus(warnings, others), minus(others, warnings), w -> List.of(w.file(), w.offset()));
  }

  private static List<Warning> minus(
      List<Warning> warnings, List<Warning> others, Function<Warning, Object> identity) {
    Map<Object, Integer> unmatched = new HashMap<>();
    others.forEach(other -> unmatched.merge(identity.apply(other), 1, Integer::sum));
    List<Warning> rest = new ArrayList<>();
    for (Warning warning : warnings) {
      if (unmatched.merge(identity.apply(warning), -1, Integer::sum) < 0) {
        rest.add(warning);
      }
    }
    return rest;
  }
}
