package dev.stubsmith.infer.effects;

import dev.stubsmith.infer.fact.Reason;
import dev.stubsmith.stubs.claim.Annotation;

/** A bound put into an annotation, or the reason why it cannot be. */
sealed interface EffectAnnotationResult {
  /** It can be said. */
  record Expressed(Annotation annotation) implements EffectAnnotationResult {}

  /** It cannot. */
  record Withheld(Reason reason) implements EffectAnnotationResult {}
}
