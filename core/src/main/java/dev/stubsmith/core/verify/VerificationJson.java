package dev.stubsmith.core.verify;

import dev.stubsmith.checker.run.CheckerCrash;
import dev.stubsmith.checker.run.Warning;
import dev.stubsmith.core.report.Json;
import dev.stubsmith.core.suppress.NeedlessSuppression;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The output of {@code verify --json}. */
final class VerificationJson {
  private static final int FORMAT = 1;

  private VerificationJson() {}

  static String of(Verification verification) {
    Map<String, Object> json = Json.object("format", FORMAT);
    json.put(
        "checkers",
        verification.comparisons().stream().map(each -> checker(each, verification)).toList());
    Verification.PruningResult pruning = verification.pruning();
    if (pruning != null) {
      json.put("pruned", Json.object("kept", pruning.kept(), "total", pruning.total()));
    }
    return Json.print(json);
  }

  private static Map<String, Object> checker(
      WarningComparison comparison, Verification verification) {
    Map<String, Object> json = Json.object("checker", comparison.checker().name());
    json.put("before", comparison.before().size());
    json.put("after", comparison.after().size());
    json.put("removed", warnings(comparison.removed()));
    json.put("added", warnings(comparison.added()));
    json.put("remaining", warnings(comparison.remaining()));
    if (verification.pruning() != null) {
      List<Verification.Exposed> exposed = verification.exposedBy(comparison.checker());
      json.put("exposed", warnings(exposed.stream().map(Verification.Exposed::warning).toList()));
    }
    List<NeedlessSuppression> needless = verification.needlessFor(comparison.checker());
    if (!needless.isEmpty()) {
      json.put(
          "needlessSuppressions",
          needless.stream()
              .map(
                  each ->
                      Json.object(
                          "file", each.file(), "line", each.line(), "string", each.string()))
              .toList());
    }
    if (!comparison.stubProblems().isEmpty()) {
      json.put("stubProblems", comparison.stubProblems());
    }
    List<Map<String, Object>> crashes = new ArrayList<>();
    comparison.crashesBefore().forEach(crash -> crashes.add(crash("before", crash)));
    comparison.crashesAfter().forEach(crash -> crashes.add(crash("after", crash)));
    if (!crashes.isEmpty()) {
      json.put("crashes", crashes);
    }
    return json;
  }

  private static List<Map<String, Object>> warnings(List<Warning> warnings) {
    return warnings.stream()
        .map(each -> Json.object("file", each.file(), "line", each.line(), "key", each.key()))
        .toList();
  }

  private static Map<String, Object> crash(String run, CheckerCrash crash) {
    return Json.object(
        "run", run, "file", crash.file(), "line", crash.line(), "trace", crash.trace());
  }
}
