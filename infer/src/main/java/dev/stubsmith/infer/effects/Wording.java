package dev.stubsmith.infer.effects;

import dev.stubsmith.infer.fact.Reason;
import dev.stubsmith.stubs.claim.Annotation;

/** A bound put into an annotation, or the reason why it cannot be. */
sealed interface Wording {
  /** It can be said. */
  record Said(Annotation annotation) implements Wording {}

  /** It cannot. */
  record Withheld(Reason reason) implements Wording {}
}
