package dev.stubsmith.core.wpi;

import dev.stubsmith.checker.run.CheckerChoice;
import dev.stubsmith.checker.run.CheckerRunner;
import dev.stubsmith.checker.run.Compilation;
import dev.stubsmith.checker.wpi.ClaimCodec;
import dev.stubsmith.checker.wpi.WpiResult;
import dev.stubsmith.checker.wpi.WpiRunner;
import dev.stubsmith.common.InputException;
import dev.stubsmith.common.cache.ContentCache;
import dev.stubsmith.core.Workspace;
import dev.stubsmith.infer.Inference;
import dev.stubsmith.infer.declarations.StubContents;
import dev.stubsmith.infer.declarations.StubTranslator;
import dev.stubsmith.infer.fact.Fact;
import dev.stubsmith.infer.fact.Reason;
import dev.stubsmith.infer.fact.Verdict;
import dev.stubsmith.sources.SourceFile;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.read.StubFile;
import dev.stubsmith.stubs.read.StubText;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The opt-in second stage of {@code infer}: WPI, starting from our facts. */
public final class WpiJob implements ClaimCodec {
  public static final int DEFAULT_MAX_ROUNDS = 10;

  private final Workspace workspace;
  private final StubTranslator declarations;

  private WpiJob(Workspace workspace) {
    this.workspace = workspace;
    this.declarations = workspace.inference().declarations();
  }

  /** The workspace's facts together with WPI's, sorted. Whatever becomes of WPI, ours are there. */
  public static List<Fact> facts(Workspace workspace, List<CheckerChoice> checkers, int maxRounds) {
    if (maxRounds < 1) {
      throw new InputException("the limit on rounds must be at least 1, not " + maxRounds);
    }
    Compilation compilation = workspace.compilation();
    WpiJob job = new WpiJob(workspace);
    Map<String, String> processors = new LinkedHashMap<>();
    checkers.forEach(each -> processors.put(each.name(), workspace.settings().processor(each)));
    // What a round writes matters, and that is not cached.
    CheckerRunner runner =
        new CheckerRunner(workspace.settings().threads(), ContentCache.NONE, workspace.progress());
    WpiRunner wpi = new WpiRunner(compilation, job, runner, workspace.scratch());

    Map<Claim, Fact> facts = new TreeMap<>();
    workspace.facts().forEach(fact -> facts.put(fact.claim(), fact));
    wpi.infer(processors, job.settledClaims(), maxRounds)
        .forEach(
            (checker, outcome) -> {
              describe(outcome)
                  .ifPresent(end -> workspace.progress().warn("WPI for " + checker + " " + end));
              outcome.claims().forEach(claim -> facts.putIfAbsent(claim, fact(claim, checker)));
            });
    return List.copyOf(facts.values());
  }

  @Override
  public Path write(Set<Claim> claims) {
    List<Fact> facts = new ArrayList<>(workspace.facts());
    claims.forEach(claim -> facts.add(fact(claim, "the last round")));
    return workspace.writeTemporary(declarations.stubsForFacts(facts));
  }

  @Override
  public List<Claim> read(Path ajava) {
    return declarations.read(ajava).claims().stream()
        .filter(claim -> workspace.isInScope(claim.member()))
        .toList();
  }

  @Override
  public boolean isProved(Claim claim) {
    return workspace
        .inference()
        .judge(claim, Inference.kinds())
        .filter(verdict -> verdict.outcome() == Verdict.VerdictKind.HOLDS)
        .isPresent();
  }

  private static Fact fact(Claim claim, String source) {
    return new Fact(
        claim, Reason.of("found by WPI for " + source), Fact.Standing.FROM_WPI, List.of());
  }

  private List<Claim> settledClaims() {
    return Stream.concat(
            workspace.facts().stream().map(Fact::claim),
            workspace.sources().compilationUnits().stream().flatMap(this::writtenIn))
        .toList();
  }

  private Stream<Claim> writtenIn(SourceFile source) {
    try {
      StubFile file = declarations.reader().read(StubText.of(source.location(), source.text()));
      return declarations.match(List.of(file)).stated().stream()
          .map(StubContents.StatedClaim::claim);
    } catch (InputException unparsed) {
      // WPI uses the same parser, so it will fail on this file too, and be reported.
      return Stream.of();
    }
  }

  private static Optional<String> describe(WpiResult outcome) {
    return switch (outcome.end()) {
      case FIXED_POINT -> Optional.empty();
      case CYCLE ->
          Optional.of(
              "stopped on a cycle in round "
                  + outcome.round()
                  + "; the cycle's best round is kept");
      case LIMIT ->
          Optional.of(
              "stopped at --max-rounds "
                  + outcome.round()
                  + ", short of a fixed point; the last round is kept");
      case CRASH ->
          Optional.of(
              "crashed in round "
                  + outcome.round()
                  + "; Stubsmith's own results are kept"
                  + (outcome.claims().isEmpty()
                      ? ""
                      : ", and WPI's of round " + (outcome.round() - 2))
                  + outcome.crashes().stream()
                      .map(crash -> "\n  " + crash)
                      .collect(Collectors.joining()));
    };
  }
}
