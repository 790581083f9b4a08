package dev.stubsmith.infer.relations.search;

import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.relations.bound.Bound;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A goal, as remembered once its method's graph is gone.
 *
 * @param index of the instruction
 * @param bound the annotation of the inputs that demands it; null if the JVM or a library does
 */
public record AssertionSite(
    MethodInfo method, int index, @Nullable Bound bound, Supplier<String> action) {}
