package dev.stubsmith.infer.relevance;

import dev.stubsmith.infer.fact.EvidenceStep;
import dev.stubsmith.stubs.claim.Claim;

/**
 * A place where a checker can profit from an annotation.
 *
 * @param site the line that could otherwise get a warning
 */
record AnnotationUse(Claim claim, EvidenceStep site) {}
