package dev.stubsmith.core.verify;

import dev.stubsmith.checker.outline.AttributedSources;
import dev.stubsmith.checker.run.CheckerChoice;
import dev.stubsmith.checker.run.CheckerResult;
import dev.stubsmith.checker.run.CheckerRun;
import dev.stubsmith.checker.run.CheckerRunner;
import dev.stubsmith.checker.run.Compilation;
import dev.stubsmith.checker.run.Warning;
import dev.stubsmith.common.AtomicFiles;
import dev.stubsmith.core.Workspace;
import dev.stubsmith.core.baseline.Ledger;
import dev.stubsmith.core.suppress.NeedlessSuppression;
import dev.stubsmith.core.suppress.NeedlessSuppressionFinder;
import dev.stubsmith.infer.declarations.BuiltStubs;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.write.StubFolder;
import dev.stubsmith.stubs.write.StubTree;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The {@code verify} command: runs checkers without and with the annotations, and prunes the
 * annotations if asked.
 */
public final class VerifyJob {
  private final Workspace workspace;
  private final List<CheckerChoice> checkers;
  private final Compilation compilation;
  private final CheckerRunner runner;

  public VerifyJob(Workspace workspace, List<CheckerChoice> checkers) {
    this.workspace = workspace;
    this.checkers = checkers;
    this.compilation = workspace.compilation();
    this.runner = workspace.checkerRunner();
  }

  /**
   * Compares the warnings of each checker.
   *
   * @param stubs the annotations to try; null to infer them
   * @param pruned where to write the annotations that matter, if anywhere
   */
  public Verification run(@Nullable Path stubs, @Nullable Path pruned) {
    if (pruned != null) {
      AtomicFiles.requireWritable(new StubFolder(pruned).project());
    }
    CandidateAnnotations candidates =
        stubs == null
            ? CandidateAnnotations.inferred(workspace)
            : CandidateAnnotations.given(workspace, stubs);
    List<CheckerRunner.Job> jobs = new ArrayList<>();
    for (CheckerChoice checker : checkers) {
      jobs.add(
          new CheckerRunner.Job(
              checker.name() + " before", CheckerRun.of(checker.stockClass(), compilation)));
    }
    jobs.addAll(jobs("after", List.of(candidates.stubs())));
    List<CheckerResult> results = runner.execute(jobs);
    List<CheckerResult> bare = results.subList(0, checkers.size());
    List<CheckerResult> withStubs = results.subList(checkers.size(), results.size());
    PruningTrial all = new PruningTrial(candidates.claims(), compare(bare, withStubs));
    if (all.comparisons().stream().anyMatch(WarningComparison::stubsFailed)) {
      if (pruned != null) {
        workspace.progress().warn("nothing is written to " + pruned + ", since the stubs failed");
      }
      return new Verification(all.comparisons(), null, all.claims(), List.of());
    }
    if (pruned == null) {
      return new Verification(
          all.comparisons(), null, all.claims(), needlessSuppressions(all, candidates.stubs()));
    }
    return prune(bare, all, candidates.needs(workspace.facts()), pruned);
  }

  private Verification prune(
      List<CheckerResult> bare, PruningTrial all, Map<Claim, List<Claim>> needs, Path folder) {
    boolean allStock =
        checkers.stream().allMatch(each -> processor(each).equals(each.stockClass()));
    List<CheckerResult> unaided =
        allStock ? bare : runner.execute(jobs("without stubs", List.of()));
    PruningTrial none = new PruningTrial(Set.of(), compare(bare, unaided));
    try (AttributedSources sources = new AttributedSources(compilation)) {
      WarningAttribution attribution = new WarningAttribution(all.claims(), sources::around);
      PruningTrial best =
          new Pruner(needs, attribution, none, all).prune(claims -> check(claims, bare));
      StubTree kept = stubsFor(best.claims()).tree();
      new StubFolder(folder).replace(kept);
      Ledger.writePruned(folder, kept, workspace);
      return new Verification(
          best.comparisons(),
          new Verification.PruningResult(
              folder,
              best.claims().size(),
              all.claims().size(),
              exposed(all, best, none, attribution)),
          best.claims(),
          needlessSuppressions(best, folder));
    }
  }

  private List<NeedlessSuppression> needlessSuppressions(PruningTrial trial, Path stubs) {
    Map<CheckerChoice, List<Warning>> before = new LinkedHashMap<>();
    Map<CheckerChoice, List<Warning>> after = new LinkedHashMap<>();
    for (WarningComparison comparison : trial.comparisons()) {
      before.put(comparison.checker(), comparison.before());
      after.put(comparison.checker(), comparison.after());
    }
    return new NeedlessSuppressionFinder(workspace, runner).find(before, after, stubs);
  }

  private static List<Verification.Exposed> exposed(
      PruningTrial all, PruningTrial kept, PruningTrial none, WarningAttribution attribution) {
    Set<CheckerWarning> added = new HashSet<>(all.beyond(none));
    List<Verification.Exposed> exposed = new ArrayList<>();
    for (CheckerWarning each : all.beyond(kept)) {
      if (added.contains(each)) {
        Set<Claim> causes = attribution.culprits(each, claim -> !kept.claims().contains(claim));
        exposed.add(new Verification.Exposed(each.checker(), each.warning(), List.copyOf(causes)));
      }
    }
    return exposed;
  }

  private PruningTrial check(Set<Claim> claims, List<CheckerResult> bare) {
    List<Path> stubs = List.of(workspace.writeTemporary(stubsFor(claims)));
    return new PruningTrial(
        claims, compare(bare, runner.execute(jobs("pruned to " + claims.size(), stubs))));
  }

  private BuiltStubs stubsFor(Set<Claim> claims) {
    return workspace.inference().declarations().stubsFor(claims);
  }

  /** A run of each checker in the form that suits the dialect. */
  private List<CheckerRunner.Job> jobs(String label, List<Path> stubs) {
    return checkers.stream()
        .map(
            checker ->
                new CheckerRunner.Job(
                    checker.name() + " " + label,
                    CheckerRun.of(processor(checker), compilation).withStubs(stubs)))
        .toList();
  }

  private String processor(CheckerChoice checker) {
    return workspace.settings().processor(checker);
  }

  private List<WarningComparison> compare(List<CheckerResult> bare, List<CheckerResult> withStubs) {
    return IntStream.range(0, checkers.size())
        .mapToObj(i -> WarningComparison.of(checkers.get(i), bare.get(i), withStubs.get(i)))
        .toList();
  }
}
