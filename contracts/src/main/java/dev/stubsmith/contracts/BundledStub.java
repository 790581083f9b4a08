package dev.stubsmith.contracts;

import dev.stubsmith.stubs.model.ClassStub;

/** The bundled stub of one class, without its nested classes, and the bundle that it comes from. */
public record BundledStub(Bundle origin, ClassStub stub) {
  /** Who wrote the stub, and which checkers see it. */
  public enum Bundle {
    /** The Checker Framework's annotated JDK, which all checkers see. */
    ANNOTATED_JDK,
    /** A stub on obligations that comes with the Resource Leak Checker. */
    RESOURCE_STUB,
    /** Any other stub that one of the Checker Framework's checkers loads by itself. */
    CHECKER_STUB,
    /** Stubsmith's own contracts, which no checker sees. */
    BUILT_IN
  }
}
