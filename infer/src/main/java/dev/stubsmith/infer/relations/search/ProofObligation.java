package dev.stubsmith.infer.relations.search;

import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.relations.bound.Bound;
import org.jspecify.annotations.Nullable;

/**
 * The goals that one bound puts on one method. If any of them cannot be proved, the bound is
 * dropped.
 *
 * @param bound the one that demands them; null for the goals that the JVM or a library demands
 */
record ProofObligation(MethodInfo method, @Nullable Bound bound) {}
