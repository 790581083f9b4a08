package dev.stubsmith.infer.ownership.prove;

/**
 * The states of the typestate automaton by which {@link CalledMethodsProver} follows an expression.
 */
enum CallState {
  /** The element that is followed has not been fetched from its collection yet. */
  PENDING,
  NOT_CALLED,
  /** Not seen to be called, but handed to code that may have done so. */
  PERHAPS,
  /** The field was emptied before the call, so only a copy still leads to the value. */
  DROPPED,
  /** The field was given another value before the call, with the same result. */
  REPLACED,
  /** The replaced value has had its call. The new one is not followed. */
  SUCCEEDED,
  /** Called on a copy, or on an earlier run, or before a call that makes the checker forget. */
  CALLED_UNSEEN,
  CALLED;

  boolean isCalled() {
    return this == CALLED || this == CALLED_UNSEEN;
  }

  /** Whether a value has left the field, and is still open. */
  boolean isDetached() {
    return this == DROPPED || this == REPLACED;
  }

  /** The state once the value that is followed has had the call, or turns out to be null. */
  CallState called(boolean seen) {
    return switch (this) {
      case REPLACED, SUCCEEDED -> SUCCEEDED;
      case DROPPED -> CALLED_UNSEEN;
      default -> seen ? CALLED : CALLED_UNSEEN;
    };
  }

  /** The state once other code may have given the field a new value. */
  CallState refilled() {
    return switch (this) {
      case DROPPED, REPLACED -> REPLACED;
      case PENDING, SUCCEEDED -> this;
      default -> PERHAPS;
    };
  }

  CallState doubted() {
    return this == NOT_CALLED ? PERHAPS : this;
  }
}
