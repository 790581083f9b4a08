/** Determinism, which makes a method that writes nothing {@code @Pure}. */
@NullMarked
package dev.stubsmith.infer.nullness.purity;

import org.jspecify.annotations.NullMarked;
