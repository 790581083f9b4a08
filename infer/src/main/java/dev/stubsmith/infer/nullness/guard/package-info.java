/** Postconditions: the fixed point over the inputs, and proofs about library methods. */
@NullMarked
package dev.stubsmith.infer.nullness.guard;

import org.jspecify.annotations.NullMarked;
