/**
 * The nullness analysis: purity, null contracts, initialisation states and proposals of
 * {@code @Nullable}.
 */
@NullMarked
package dev.stubsmith.infer.nullness;

import org.jspecify.annotations.NullMarked;
