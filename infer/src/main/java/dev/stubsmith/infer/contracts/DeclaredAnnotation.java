package dev.stubsmith.infer.contracts;

import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.claim.Target;

/** An annotation that someone wrote on a member. */
public record DeclaredAnnotation(Target target, Annotation annotation, AnnotationSource source) {}
