package dev.stubsmith.infer.declarations;

import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.write.StubTree;
import java.util.List;

/** The stub files built for some claims, and the claims that had to be left out, sorted. */
public record BuiltStubs(StubTree tree, List<OmittedClaim> skipped) {
  /**
   * A claim that no stub can state safely.
   *
   * @param reason a clause, such as {@code it is in a local or anonymous class}
   */
  public record OmittedClaim(Claim claim, String reason) {}
}
