/**
 * A dataflow analysis of which expressions are not null within one method, and on what premises.
 */
@NullMarked
package dev.stubsmith.infer.nullness.flow;

import org.jspecify.annotations.NullMarked;
