package dev.stubsmith.core.drift.compare;

import dev.stubsmith.core.baseline.Author;
import dev.stubsmith.infer.declarations.StubContents;
import dev.stubsmith.stubs.claim.Claim;
import java.util.Optional;

/**
 * A committed annotation, in a stub or in the inputs, that {@code check} verifies against the code.
 *
 * @param stub where a stub states it; empty if it is in the inputs themselves
 */
public record Promise(Claim claim, Author author, Optional<StubContents.StatedClaim> stub) {
  /** Whether Stubsmith wrote it into a stub, so that an update may delete it. */
  public boolean isOurEntry() {
    return stub.isPresent() && author != Author.PERSON;
  }
}
