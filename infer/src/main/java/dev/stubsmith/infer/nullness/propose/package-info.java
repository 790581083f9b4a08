/**
 * Proposals of {@code @Nullable} and its kin, from the flow of nulls and from the tests for them.
 */
@NullMarked
package dev.stubsmith.infer.nullness.propose;

import org.jspecify.annotations.NullMarked;
