/**
 * Proves facts about a program from its bytecode. {@link dev.stubsmith.infer.Inference} is the way
 * in.
 */
@NullMarked
package dev.stubsmith.infer;

import org.jspecify.annotations.NullMarked;
