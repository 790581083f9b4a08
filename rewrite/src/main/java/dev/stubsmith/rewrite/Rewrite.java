package dev.stubsmith.rewrite;

import dev.stubsmith.sources.SourceFile;
import dev.stubsmith.sources.SourceSet;
import dev.stubsmith.stubs.claim.Claim;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * The changed files, and the claims that could not be placed. Those written already are in neither.
 */
public record Rewrite(List<Change> changes, List<Skipped> skipped) {
  public Rewrite {
    changes = List.copyOf(changes);
    skipped = List.copyOf(skipped);
  }

  public List<Claim> placed() {
    return changes.stream().flatMap(change -> change.placed().stream()).toList();
  }

  /** The sources as they are after the changes. */
  public SourceSet appliedTo(SourceSet sources) {
    Map<SourceFile, SourceFile> changed =
        changes.stream().collect(Collectors.toMap(Change::before, Change::after));
    return new SourceSet(
        sources.files().stream().map(file -> changed.getOrDefault(file, file)).toList());
  }
}
