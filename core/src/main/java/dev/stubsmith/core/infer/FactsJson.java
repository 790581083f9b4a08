package dev.stubsmith.core.infer;

import dev.stubsmith.core.report.Json;
import dev.stubsmith.infer.fact.Fact;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.claim.Value;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** The output of {@code infer --json}, with one fact on each line so that diffs stay readable. */
final class FactsJson {
  private static final int FORMAT = 1;

  private FactsJson() {}

  static String of(List<Fact> facts, Set<Claim> leftOut) {
    return facts.stream()
        .map(fact -> "\n  " + Json.printOnOneLine(fact(fact, leftOut)))
        .collect(Collectors.joining(",", "{\"format\": " + FORMAT + ", \"facts\": [", "\n]}\n"));
  }

  private static Map<String, Object> fact(Fact fact, Set<Claim> leftOut) {
    Claim claim = fact.claim();
    Map<String, Object> json = Json.placeOf(claim);
    if (!claim.target().typePath().isEmpty()) {
      json.put("typePath", claim.target().typePath());
    }
    json.put("annotation", claim.annotation().simpleName());
    json.put("values", claim.annotation().values());
    json.put("why", fact.reason().summary());
    if (!fact.reason().contracts().isEmpty()) {
      json.put("contracts", Value.texts(fact.reason().contracts()));
    }
    if (fact.standing() == Fact.Standing.DECLARED) {
      json.put("new", false);
    } else if (fact.standing() == Fact.Standing.FROM_WPI) {
      json.put("source", "wpi");
    } else if (fact.isProposal()) {
      json.put("proposed", true);
    }
    if (leftOut.contains(claim)) {
      json.put("written", false);
    }
    return json;
  }
}
