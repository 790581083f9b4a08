package dev.stubsmith.infer.effects.contract;

import dev.stubsmith.stubs.claim.Annotation;

/** The names of the annotations about effects. */
public final class EffectAnnotations {
  public static final String WRITES_FIELDS = "dev.stubsmith.qual.WritesFields";
  public static final String SIDE_EFFECT_FREE = "org.checkerframework.dataflow.qual.SideEffectFree";
  public static final String SIDE_EFFECTS_ONLY =
      "org.checkerframework.dataflow.qual.SideEffectsOnly";
  private static final String PURE = "org.checkerframework.dataflow.qual.Pure";

  private EffectAnnotations() {}

  public static boolean meansNoWrites(Annotation annotation) {
    return annotation.type().equals(SIDE_EFFECT_FREE) || annotation.type().equals(PURE);
  }

  public static boolean isBound(Annotation annotation) {
    return meansNoWrites(annotation)
        || annotation.type().equals(WRITES_FIELDS)
        || annotation.type().equals(SIDE_EFFECTS_ONLY);
  }
}
