package dev.stubsmith.core.drift;

import dev.stubsmith.infer.declarations.StubContents;
import dev.stubsmith.stubs.claim.Claim;
import java.util.Optional;

/**
 * An annotation that someone relies on.
 *
 * @param stub where a stub states it; empty if it is in the inputs themselves
 */
record Promise(Claim claim, Author author, Optional<StubContents.Stated> stub) {
  /** Whether an update may take it out without a trace. */
  boolean isOurEntry() {
    return stub.isPresent() && author != Author.PERSON;
  }
}
