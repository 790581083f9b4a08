package dev.stubsmith.infer.contracts;

import dev.stubsmith.stubs.model.Declaration;

/** A declaration in a stub, and the kind of stub. */
public record StubDeclaration<D extends Declaration>(D declaration, StubKind kind) {
  /** In rising order of precedence, for a checker that sees them. */
  public enum StubKind {
    ANNOTATED_JDK,
    RESOURCE_STUB,
    /** A stub that only some checker loads, so that inference does not rely on it. */
    CHECKER_STUB,
    BUILT_IN,
    TRUST_FILE
  }
}
