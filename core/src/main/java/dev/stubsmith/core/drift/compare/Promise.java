package dev.stubsmith.core.drift.compare;

import dev.stubsmith.core.baseline.Author;
import dev.stubsmith.infer.declarations.StubContents;
import dev.stubsmith.stubs.claim.Claim;
import java.util.Optional;

/**
 * An annotation that someone relies on.
 *
 * @param stub where a stub states it; empty if it is in the inputs themselves
 */
public record Promise(Claim claim, Author author, Optional<StubContents.StatedClaim> stub) {
  /** Whether an update may take it out without a trace. */
  public boolean isOurEntry() {
    return stub.isPresent() && author != Author.PERSON;
  }
}
