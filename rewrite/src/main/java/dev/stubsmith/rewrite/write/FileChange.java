package dev.stubsmith.rewrite.write;

import dev.stubsmith.common.InputException;
import dev.stubsmith.sources.SourceFile;
import dev.stubsmith.stubs.claim.Claim;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;

/** A source file before and after rewriting, with the claims that were inserted. */
public record FileChange(SourceFile before, SourceFile after, List<Claim> placed) {
  public FileChange {
    placed = List.copyOf(placed);
  }

  /** The file itself, behind any symbolic link. */
  Path realPath() {
    try {
      return Objects.requireNonNull(before.path()).toRealPath();
    } catch (IOException e) {
      throw InputException.cannot("read", before, e);
    }
  }
}
