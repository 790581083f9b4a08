package dev.stubsmith.infer.relations.search;

import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.relations.bound.Bound;
import org.jspecify.annotations.Nullable;

/**
 * Those of a method's goals that stand or fall together.
 *
 * @param bound the one that demands them; null for the goals that the JVM or a library demands
 */
record ProofObligation(MethodInfo method, @Nullable Bound bound) {}
