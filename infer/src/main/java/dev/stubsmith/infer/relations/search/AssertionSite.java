package dev.stubsmith.infer.relations.search;

import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.relations.bound.Bound;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The position and description of a goal, kept after its method's graph has been discarded.
 *
 * @param index of the instruction
 * @param bound the annotation of the inputs that demands it; null if the JVM or a library does
 */
public record AssertionSite(
    MethodInfo method, int index, @Nullable Bound bound, Supplier<String> action) {}
