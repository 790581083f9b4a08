package dev.stubsmith.rewrite.write;

import dev.stubsmith.common.InputException;
import dev.stubsmith.rewrite.place.Placement;
import dev.stubsmith.sources.SourceFile;
import dev.stubsmith.stubs.claim.Claim;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;

/** A source file before and after rewriting, with the claims that were inserted. */
public record FileChange(SourceFile before, SourceFile after, List<Placement> placements) {
  public FileChange {
    placements = List.copyOf(placements);
  }

  public List<Claim> placed() {
    return placements.stream().map(Placement::claim).sorted().toList();
  }

  /** A file that does not exist yet. */
  public static FileChange creating(SourceFile file) {
    return new FileChange(file.withText(""), file, List.of());
  }

  /** Whether the change creates the file, as things stand. */
  boolean createsFile() {
    return before.text().isEmpty() && !Files.exists(Objects.requireNonNull(before.path()));
  }

  /** The file itself, behind any symbolic link. */
  Path realPath() {
    Path path = Objects.requireNonNull(before.path()).toAbsolutePath();
    Path existing = path;
    while (createsFile() && !Files.exists(existing) && existing.getParent() != null) {
      existing = existing.getParent();
    }
    try {
      return existing.toRealPath().resolve(existing.relativize(path));
    } catch (IOException e) {
      throw InputException.cannot("read", before, e);
    }
  }
}
