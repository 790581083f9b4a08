package dev.stubsmith.infer.ownership;

import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.claim.Target;
import dev.stubsmith.stubs.claim.Value;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;

/** The goals that fit into one {@code @EnsuresCalledMethods}: the same names on each subject. */
record Postcondition(List<Goal.Calls> goals) {
  /** For each method and kind of exit, the annotations that the promises add up to. */
  static List<List<Postcondition>> byPlace(Collection<Promise> promises) {
    record Place(MethodInfo method, boolean onThrow) {}
    Map<Place, Map<Subject, List<Goal.Calls>>> places = new LinkedHashMap<>();
    for (Promise promise : promises) {
      if (promise instanceof Goal.Calls goal) {
        places
            .computeIfAbsent(new Place(goal.method(), goal.onThrow()), key -> new LinkedHashMap<>())
            .computeIfAbsent(goal.subject(), key -> new ArrayList<>())
            .add(goal);
      }
    }
    return places.values().stream().map(bySubject -> merge(bySubject.values())).toList();
  }

  private static List<Postcondition> merge(Collection<List<Goal.Calls>> bySubject) {
    Map<String, List<Goal.Calls>> byNames = new TreeMap<>();
    for (List<Goal.Calls> goals : bySubject) {
      String names = String.join(",", sorted(goals, Goal.Calls::name));
      byNames.computeIfAbsent(names, key -> new ArrayList<>()).addAll(goals);
    }
    Comparator<Goal.Calls> order =
        Comparator.comparing(Postcondition::expression).thenComparing(Goal.Calls::name);
    return byNames.values().stream()
        .map(goals -> new Postcondition(goals.stream().sorted(order).toList()))
        .toList();
  }

  MethodInfo method() {
    return goals.get(0).method();
  }

  boolean namesField() {
    return goals.stream().anyMatch(goal -> goal.subject().field() != null);
  }

  Claim claim() {
    Annotation annotation =
        Annotation.of(goals.get(0).annotation(), sorted(goals, Postcondition::expression))
            .with("methods", Value.texts(sorted(goals, Goal.Calls::name)));
    return new Claim(method().member(), Target.METHOD, annotation);
  }

  private static String expression(Goal.Calls goal) {
    return goal.subject().expression(goal.method());
  }

  private static List<String> sorted(List<Goal.Calls> goals, Function<Goal.Calls, String> part) {
    return goals.stream().map(part).distinct().sorted().toList();
  }
}
