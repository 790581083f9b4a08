package dev.stubsmith.audit;

import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The outcome of an audit, as text.
 *
 * @param planted the false facts among the checks, each of which must be caught
 * @param problems why classes could not be instrumented
 */
record AuditReport(List<RuntimeCheck> checks, Set<AuditedFact> planted, List<String> problems) {
  private static final String ROW = "%-20s %7s %10s %9s %13s%n";

  boolean passed() {
    return problems.isEmpty()
        && inferred().anyMatch(RuntimeCheck::isExercised)
        && inferred().noneMatch(RuntimeCheck::isRefuted)
        && caught() == planted.size();
  }

  @Override
  public String toString() {
    StringBuilder text = new StringBuilder();
    for (RuntimeCheck.Blame blame : RuntimeCheck.Blame.values()) {
      for (RuntimeCheck check : inferred().toList()) {
        check
            .violation(blame)
            .ifPresent(how -> text.append(blame + ": " + check.fact + "\n    " + how + "\n"));
      }
    }
    problems.forEach(problem -> text.append("NOT WATCHED: " + problem + "\n"));
    text.append(ROW.formatted("", "facts", "exercised", "violated", "by the tests"));
    inferred()
        .collect(Collectors.groupingBy(c -> c.fact.annotation(), TreeMap::new, Collectors.toList()))
        .forEach((annotation, group) -> text.append(row("@" + annotation, group)));
    text.append(row("all", inferred().toList()));
    text.append(
        row("resting on contracts", inferred().filter(c -> c.fact.restsOnContract()).toList()));
    text.append("planted false facts caught: " + caught() + " of " + planted.size() + "\n");
    return text.append(passed() ? "audit passed\n" : "audit FAILED\n").toString();
  }

  private static String row(String label, List<RuntimeCheck> group) {
    Function<RuntimeCheck.Blame, Long> violated =
        blame -> group.stream().filter(check -> check.violation(blame).isPresent()).count();
    return ROW.formatted(
        label,
        group.size(),
        group.stream().filter(RuntimeCheck::isExercised).count(),
        violated.apply(RuntimeCheck.Blame.INFERENCE),
        violated.apply(RuntimeCheck.Blame.TESTS));
  }

  private Stream<RuntimeCheck> inferred() {
    return checks.stream().filter(check -> !planted.contains(check.fact));
  }

  private long caught() {
    return checks.stream().filter(c -> planted.contains(c.fact) && c.isRefuted()).count();
  }
}
