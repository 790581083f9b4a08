package dev.stubsmith.core.review;

import dev.stubsmith.checker.outline.WarningContext;
import dev.stubsmith.checker.run.CheckerChoice;
import dev.stubsmith.checker.run.Warning;
import dev.stubsmith.core.Workspace;
import dev.stubsmith.core.verify.CheckerWarning;
import dev.stubsmith.core.verify.WarningAttribution;
import dev.stubsmith.infer.Inference;
import dev.stubsmith.infer.fact.EvidenceStep;
import dev.stubsmith.infer.fact.Obstacle;
import dev.stubsmith.infer.fact.Reason;
import dev.stubsmith.infer.relevance.LostRefinement;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.claim.Member;
import dev.stubsmith.stubs.semantics.KnownAnnotation;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * A heuristic that names the likely cause of a warning that is left: the annotation that draws it,
 * or the one that could remove it, with the obstacle that kept an analysis from inferring that.
 */
final class WarningCauses {
  /** A cause. Warnings with equal titles have the same one. */
  record WarningCause(String title, Reason reason) {}

  /** The kinds whose annotations describe the values that each checker tracks. */
  private static final Map<String, String> KIND_BY_CHECKER =
      Map.of("nullness", "nullness", "index", "relations", "resourceleak", "ownership");

  private final Workspace workspace;
  private final Function<Warning, WarningContext> outline;
  private final WarningAttribution attribution;
  private final Map<Claim, Reason> reasons = new HashMap<>();
  private final Map<List<Object>, List<Obstacle>> obstacles = new HashMap<>();

  private final Map<String, List<LostRefinement>> lost = new HashMap<>();

  WarningCauses(Workspace workspace, Set<Claim> claims, Function<Warning, WarningContext> outline) {
    this.workspace = workspace;
    this.outline = outline;
    attribution = new WarningAttribution(claims, outline);
    workspace.facts().forEach(fact -> reasons.put(fact.claim(), fact.reason()));
  }

  Optional<WarningCause> ofAdded(CheckerChoice checker, Warning warning) {
    return attribution
        .culprits(
            new CheckerWarning(checker, warning),
            claim -> !KnownAnnotation.of(claim.annotation()).isTrusted())
        .stream()
        .findFirst()
        .map(
            claim ->
                new WarningCause(
                    "Does not fit " + claim,
                    reasons.getOrDefault(claim, Reason.of("it is in the given stubs"))));
  }

  Optional<WarningCause> ofRemaining(CheckerChoice checker, Warning warning) {
    WarningContext code = outline.apply(warning);
    String kind = KIND_BY_CHECKER.getOrDefault(checker.shortName(), "");
    Predicate<Obstacle> onTheLine =
        obstacle ->
            obstacle.reason().chains().stream()
                .flatMap(List::stream)
                .anyMatch(step -> isAt(step, warning));
    return first(code.enclosing(), kind, onTheLine)
        .or(() -> first(code.atWarning(), kind, onTheLine))
        .or(() -> first(forgettingCalls(checker, warning), "writes", any -> true))
        .or(() -> first(code.atWarning(), kind, any -> true));
  }

  /**
   * The callees at which the checker loses what it knew of a field that the warning's line uses.
   */
  private Set<Member> forgettingCalls(CheckerChoice checker, Warning warning) {
    return lost
        .computeIfAbsent(
            checker.shortName(),
            name -> workspace.inference().lostRefinements(workspace.facts(), name))
        .stream()
        .filter(loss -> isAt(loss.use(), warning))
        .map(LostRefinement::callee)
        .collect(Collectors.toSet());
  }

  private static boolean isAt(EvidenceStep step, Warning warning) {
    return step.line() == warning.line() && step.file().equals(warning.file());
  }

  private Optional<WarningCause> first(
      Set<Member> members, String kind, Predicate<Obstacle> wanted) {
    if (!workspace.settings().kinds().contains(kind)) {
      return Optional.empty();
    }
    return members.stream()
        .sorted()
        .flatMap(
            member ->
                obstaclesOn(member, kind).stream()
                    .filter(wanted)
                    .map(
                        obstacle ->
                            new WarningCause(
                                "No " + obstacle.annotation() + " on " + member,
                                obstacle.reason())))
        .findFirst();
  }

  private List<Obstacle> obstaclesOn(Member member, String kind) {
    Inference inference = workspace.inference();
    return obstacles.computeIfAbsent(
        List.of(member, kind),
        unused ->
            inference.isInput(member) || kind.equals("writes")
                ? inference.obstacles(member, List.of(kind))
                : List.of());
  }
}
