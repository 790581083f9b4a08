package dev.stubsmith.rewrite;

import dev.stubsmith.rewrite.place.UnplacedClaim;
import dev.stubsmith.rewrite.write.FileChange;
import dev.stubsmith.sources.SourceFile;
import dev.stubsmith.sources.SourceSet;
import dev.stubsmith.stubs.claim.Claim;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * The result of a {@link Rewriter}: the changed files, and the claims that could not be placed.
 * Claims that the source already states are in neither.
 */
public record RewriteResult(List<FileChange> changes, List<UnplacedClaim> skipped) {
  public RewriteResult {
    changes = List.copyOf(changes);
    skipped = List.copyOf(skipped);
  }

  public List<Claim> placed() {
    return changes.stream().flatMap(change -> change.placed().stream()).toList();
  }

  /** The sources as they are after the changes. */
  public SourceSet appliedTo(SourceSet sources) {
    Map<SourceFile, SourceFile> changed =
        changes.stream().collect(Collectors.toMap(FileChange::before, FileChange::after));
    return new SourceSet(
        sources.files().stream().map(file -> changed.getOrDefault(file, file)).toList());
  }
}
