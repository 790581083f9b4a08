package dev.stubsmith.infer.analysis;

import dev.stubsmith.infer.fact.Dialect;
import dev.stubsmith.infer.fact.World;

/**
 * The choices that change what is inferred.
 *
 * @param maxFields the most entries that a {@code @WritesFields} may have
 */
public record Options(Dialect dialect, World world, int maxFields) {}
