package dev.stubsmith.core.review;

import dev.stubsmith.checker.outline.AttributedSources;
import dev.stubsmith.checker.run.CheckerChoice;
import dev.stubsmith.checker.run.Warning;
import dev.stubsmith.core.Workspace;
import dev.stubsmith.core.report.Json;
import dev.stubsmith.core.verify.Verification;
import dev.stubsmith.core.verify.WarningAttribution;
import dev.stubsmith.core.verify.WarningComparison;
import dev.stubsmith.infer.fact.EvidenceStep;
import dev.stubsmith.infer.fact.Fact;
import dev.stubsmith.infer.fact.Reason;
import dev.stubsmith.rewrite.RewriteResult;
import dev.stubsmith.rewrite.Rewriter;
import dev.stubsmith.rewrite.place.InsertionPoint;
import dev.stubsmith.rewrite.place.Placement;
import dev.stubsmith.rewrite.place.UnplacedClaim;
import dev.stubsmith.rewrite.write.FileChange;
import dev.stubsmith.stubs.claim.Claim;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * The JSON that the review page's script reads. It is no stored format: page and data go together.
 */
final class ReviewData {
  private static final int MAX_LINES_SERVED = 20;

  private final Workspace workspace;
  private final Verification verification;
  private final Map<Claim, Fact> facts = new HashMap<>();

  ReviewData(Workspace workspace, Verification verification) {
    this.workspace = workspace;
    this.verification = verification;
    workspace.facts().forEach(fact -> facts.putIfAbsent(fact.claim(), fact));
  }

  Map<String, Object> toJson() {
    Map<String, Object> json =
        Json.object(
            "checkers", verification.comparisons().stream().map(ReviewData::checker).toList());
    json.put(
        "files",
        workspace.sources().compilationUnits().stream()
            .map(file -> Json.object("name", file.name(), "text", file.text()))
            .toList());
    json.put("annotations", annotations());
    json.put("warnings", warnings());
    json.put(
        "needless",
        verification.needless().stream()
            .map(
                each ->
                    Json.object(
                        "checker",
                        each.checker().name(),
                        "file",
                        each.file(),
                        "line",
                        each.line(),
                        "string",
                        each.string()))
            .toList());
    return json;
  }

  private static Map<String, Object> checker(WarningComparison comparison) {
    List<String> problems = new ArrayList<>();
    comparison.stubProblems().forEach(problem -> problems.add("Stub problem: " + problem));
    comparison.crashesBefore().forEach(crash -> problems.add("Crashed without stubs: " + crash));
    comparison.crashesAfter().forEach(crash -> problems.add("Crashed with stubs: " + crash));
    return Json.object("name", comparison.checker().name(), "problems", problems);
  }

  private List<Map<String, Object>> annotations() {
    Map<Boolean, List<Claim>> byOwner =
        verification.claims().stream()
            .sorted()
            .collect(
                Collectors.partitioningBy(claim -> workspace.inference().isInput(claim.member())));
    RewriteResult preview =
        new Rewriter(
                workspace.sources(),
                workspace.sourceOptions().plusClassPath(workspace.inputClasses()),
                workspace.scratch(),
                workspace.progress())
            .preview(byOwner.getOrDefault(true, List.of()));
    List<Map<String, Object>> all = new ArrayList<>();
    for (FileChange change : preview.changes()) {
      for (Placement placement : change.placements()) {
        Map<String, Object> json = annotation(placement.claim(), change.before().name());
        InsertionPoint point = placement.point();
        json.putAll(
            Json.object(
                "offset",
                point.offset(),
                "ownLine",
                point.style() == InsertionPoint.Style.OWN_LINE,
                "suffix",
                point.receiver()));
        all.add(json);
      }
    }
    for (UnplacedClaim skipped : preview.skipped()) {
      Map<String, Object> json =
          annotation(
              skipped.claim(),
              workspace.inference().catalog().startOf(skipped.claim().member()).file());
      json.put("unplaced", skipped.reason());
      all.add(json);
    }
    byOwner.getOrDefault(false, List.of()).forEach(claim -> all.add(annotation(claim, "")));
    return all;
  }

  /** {@code file} is empty for a library's member. */
  private Map<String, Object> annotation(Claim claim, String file) {
    Map<String, Object> json =
        Json.object(
            "name",
            claim.annotation().simpleName(),
            "text",
            claim.annotation().toString(),
            "claim",
            claim.toString(),
            "file",
            file);
    json.put(
        "checkers",
        verification.comparisons().stream()
            .map(WarningComparison::checker)
            .filter(checker -> WarningAttribution.isReadBy(checker, claim))
            .map(CheckerChoice::name)
            .toList());
    Fact fact = facts.get(claim);
    if (fact != null) {
      json.put("standing", fact.isProposal() ? "proposed" : "proved");
      json.put("reason", reason(fact.reason()));
      workspace
          .relevance()
          .ifPresent(
              relevance ->
                  json.put(
                      "serves",
                      relevance.reason(claim).chains().stream()
                          .flatMap(List::stream)
                          .limit(MAX_LINES_SERVED)
                          .map(ReviewData::step)
                          .toList()));
      json.put("needs", fact.needs().stream().map(Claim::toString).toList());
    } else {
      json.put("standing", "given");
      json.put("reason", reason(givenReason(claim)));
      json.put("needs", List.of());
    }
    return json;
  }

  /** For an annotation from the user's stubs that is not among the inferred ones. */
  private Reason givenReason(Claim claim) {
    return workspace
        .inference()
        .judge(claim, workspace.settings().kinds())
        .map(
            verdict ->
                new Reason(
                    verdict.outcome().name().toLowerCase(Locale.ROOT)
                        + ": "
                        + verdict.reason().summary(),
                    verdict.reason().chains(),
                    verdict.reason().contracts()))
        .orElse(Reason.of("no analysis of Stubsmith's judges it"));
  }

  private List<Map<String, Object>> warnings() {
    List<Map<String, Object>> all = new ArrayList<>();
    try (AttributedSources sources = new AttributedSources(workspace.compilation())) {
      WarningCauses causes = new WarningCauses(workspace, verification.claims(), sources::around);
      for (WarningComparison comparison : verification.comparisons()) {
        CheckerChoice checker = comparison.checker();
        comparison
            .removed()
            .forEach(each -> all.add(warning(checker, each, "removed", Optional.empty())));
        comparison
            .added()
            .forEach(
                each -> all.add(warning(checker, each, "added", causes.ofAdded(checker, each))));
        comparison
            .remaining()
            .forEach(
                each -> all.add(warning(checker, each, "left", causes.ofRemaining(checker, each))));
      }
    }
    return all;
  }

  private static Map<String, Object> warning(
      CheckerChoice checker,
      Warning warning,
      String state,
      Optional<WarningCauses.WarningCause> cause) {
    Map<String, Object> json =
        Json.object(
            "checker",
            checker.name(),
            "state",
            state,
            "file",
            warning.file(),
            "line",
            warning.line(),
            "offset",
            warning.offset(),
            "key",
            warning.key(),
            "message",
            warning.message());
    cause.ifPresent(
        known ->
            json.put(
                "cause", Json.object("title", known.title(), "reason", reason(known.reason()))));
    return json;
  }

  private static Map<String, Object> reason(Reason reason) {
    return Json.object(
        "summary",
        reason.summary(),
        "chains",
        reason.chains().stream()
            .filter(chain -> !chain.isEmpty())
            .map(chain -> chain.stream().map(ReviewData::step).toList())
            .toList(),
        "contracts",
        reason.contracts());
  }

  private static Map<String, Object> step(EvidenceStep step) {
    return Json.object("action", step.action(), "file", step.file(), "line", step.line());
  }
}
