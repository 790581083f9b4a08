package dev.stubsmith.infer.ownership.emit;

import dev.stubsmith.infer.ownership.model.MethodGoal.CallsMethod;
import dev.stubsmith.infer.ownership.model.OwnershipClaim;
import dev.stubsmith.infer.ownership.model.ResourceExpression;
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

/**
 * The goals that fit into one {@code @EnsuresCalledMethods}: the same method names on each
 * expression.
 */
record CalledMethodsPostcondition(List<CallsMethod> goals) {
  /** For each method and kind of exit, the annotations that the promises add up to. */
  static List<List<CalledMethodsPostcondition>> byPlace(Collection<OwnershipClaim> promises) {
    record Place(MethodInfo method, boolean onThrow) {}
    Map<Place, Map<ResourceExpression, List<CallsMethod>>> places = new LinkedHashMap<>();
    for (OwnershipClaim promise : promises) {
      if (promise instanceof CallsMethod goal && !goal.subject().elements()) {
        places
            .computeIfAbsent(new Place(goal.method(), goal.onThrow()), key -> new LinkedHashMap<>())
            .computeIfAbsent(goal.subject(), key -> new ArrayList<>())
            .add(goal);
      }
    }
    return places.values().stream().map(bySubject -> merge(bySubject.values())).toList();
  }

  private static List<CalledMethodsPostcondition> merge(Collection<List<CallsMethod>> bySubject) {
    Map<String, List<CallsMethod>> byNames = new TreeMap<>();
    for (List<CallsMethod> goals : bySubject) {
      String names = String.join(",", sorted(goals, CallsMethod::name));
      byNames.computeIfAbsent(names, key -> new ArrayList<>()).addAll(goals);
    }
    Comparator<CallsMethod> order =
        Comparator.comparing(CalledMethodsPostcondition::expression)
            .thenComparing(CallsMethod::name);
    return byNames.values().stream()
        .map(goals -> new CalledMethodsPostcondition(goals.stream().sorted(order).toList()))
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
        Annotation.of(
                goals.get(0).annotation(), sorted(goals, CalledMethodsPostcondition::expression))
            .with("methods", Value.texts(sorted(goals, CallsMethod::name)));
    return new Claim(method().member(), Target.METHOD, annotation);
  }

  private static String expression(CallsMethod goal) {
    return goal.subject().expression(goal.method());
  }

  private static List<String> sorted(List<CallsMethod> goals, Function<CallsMethod, String> part) {
    return goals.stream().map(part).distinct().sorted().toList();
  }
}
