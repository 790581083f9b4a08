package dev.stubsmith.core.apply;

import dev.stubsmith.checker.run.CheckerChoice;
import dev.stubsmith.common.InputException;
import dev.stubsmith.core.Workspace;
import dev.stubsmith.core.suppress.WarningSuppressor;
import dev.stubsmith.rewrite.RewriteResult;
import dev.stubsmith.rewrite.Rewriter;
import dev.stubsmith.rewrite.place.UnplacedClaim;
import dev.stubsmith.rewrite.write.FileChange;
import dev.stubsmith.rewrite.write.FileTransaction;
import dev.stubsmith.rewrite.write.UnifiedDiff;
import dev.stubsmith.sources.SourceFile;
import dev.stubsmith.sources.SourceSet;
import dev.stubsmith.stubs.claim.Claim;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The {@code apply} command: computes the annotated sources, which can then be shown as a diff or
 * written.
 */
public final class ApplyJob {
  private final Workspace workspace;
  private final ClaimsToApply toApply;
  private final RewriteResult rewrite;
  private final BuildNeeds needs;
  private final @Nullable Path stubs;
  private WarningSuppressor.@Nullable SuppressionResult suppressed;

  /**
   * Takes the annotations from {@code stubs} or, if that is null, infers them. Changes no file.
   *
   * @param nullable the {@code @Nullable} to write; null for the project's own
   */
  public ApplyJob(
      Workspace workspace,
      @Nullable Path stubs,
      BuildChanges buildChanges,
      @Nullable String nullable) {
    if (workspace.sources().files().stream().allMatch(file -> file.path() == null)) {
      throw new InputException(
          "apply needs source files to change: give a source folder or file, or a Maven or Gradle project's folder, and unpack a sources jar first");
    }
    this.workspace = workspace;
    this.stubs = stubs;
    this.toApply =
        NullableSpelling.choose(nullable, workspace, stubs)
            .respell(
                stubs == null
                    ? ClaimsToApply.inferred(workspace)
                    : ClaimsToApply.inStubs(workspace, stubs));
    List<SourceGroup> groups = SourceGroup.of(workspace);
    this.rewrite = place(new ProjectLimits(groups));
    this.needs = new BuildNeeds(groups, rewrite.changes(), buildChanges);
  }

  /** Places the claims, and again without any that turn out to need a skipped one. */
  private RewriteResult place(ProjectLimits limits) {
    List<SourceFile> files = new ArrayList<>(workspace.sources().files());
    workspace.modules().forEach(module -> files.addAll(module.generated().files()));
    Rewriter rewriter =
        new Rewriter(
            new SourceSet(files),
            workspace.sourceOptions().plusClassPath(workspace.inputClasses()),
            workspace.scratch(),
            workspace.progress());
    Set<Claim> claims = new HashSet<>(toApply.claims());
    List<UnplacedClaim> dependents = new ArrayList<>();
    while (true) {
      RewriteResult attempt = rewriter.rewrite(claims, limits::objection);
      List<UnplacedClaim> more = toApply.dependentsOf(attempt.skipped(), attempt.placed());
      if (more.isEmpty()) {
        return new RewriteResult(
            attempt.changes(),
            Stream.concat(attempt.skipped().stream(), dependents.stream()).toList());
      }
      dependents.addAll(more);
      more.forEach(skipped -> claims.remove(skipped.claim()));
    }
  }

  /** Also suppresses each warning that these checkers give on the annotated sources. */
  public void suppress(List<CheckerChoice> checkers) {
    if (!checkers.isEmpty()) {
      suppressed = new WarningSuppressor(workspace, rewrite, checkers, stubs).run();
    }
  }

  /** Whether some warning could not be suppressed. */
  public boolean leavesWarnings() {
    return suppressed != null && !suppressed.left().isEmpty();
  }

  private List<FileChange> changes() {
    List<FileChange> sources = suppressed == null ? rewrite.changes() : suppressed.changes();
    return Stream.concat(sources.stream(), needs.changes().stream()).toList();
  }

  /** The changes as a patch for {@code git apply} in {@code folder}. */
  public byte[] diff(Path folder) {
    Path base = UnifiedDiff.baseOf(changes(), folder);
    if (!base.equals(UnifiedDiff.baseOf(List.of(), folder))) {
      workspace
          .progress()
          .warn("the sources lie outside the current folder, so the diff applies in " + base);
    }
    return UnifiedDiff.of(changes(), folder);
  }

  /** Replaces all the changed files, or none. */
  public void write() {
    FileTransaction.commit(changes());
  }

  /** What was added, or would be; what was skipped; and what the build now needs. */
  public String summary(boolean written) {
    return ApplySummary.of(rewrite, written, !changes().isEmpty(), toApply.aboutLibraries(), needs)
        + (suppressed == null ? "" : suppressed.summary(written));
  }
}
