package dev.stubsmith.infer.effects;

import dev.stubsmith.infer.fact.Reason;
import dev.stubsmith.stubs.claim.Annotation;

/** The annotation that expresses a write set, or the reason why none can. */
sealed interface EffectAnnotationResult {
  /** It can be said. */
  record Expressed(Annotation annotation) implements EffectAnnotationResult {}

  /** It cannot. */
  record Withheld(Reason reason) implements EffectAnnotationResult {}
}
