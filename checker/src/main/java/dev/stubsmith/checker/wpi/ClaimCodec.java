package dev.stubsmith.checker.wpi;

import dev.stubsmith.stubs.claim.Claim;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;

/**
 * Converts between claims and annotation files. The caller implements it, since that takes
 * knowledge of the program's classes.
 */
public interface ClaimCodec {
  /** Writes stubs that hold our own facts and these claims, and returns their folder. */
  Path write(Set<Claim> claims);

  /** The annotations in an {@code .ajava} file, as far as stubs can state them. */
  List<Claim> read(Path ajava);

  /** Whether Stubsmith's own analyses prove the claim. */
  boolean isProved(Claim claim);
}
