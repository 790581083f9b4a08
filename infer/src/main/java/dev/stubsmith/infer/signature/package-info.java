/**
 * Turns bytecode into declarations as a stub would write them, and finds the members that stubs
 * name.
 */
@NullMarked
package dev.stubsmith.infer.signature;

import org.jspecify.annotations.NullMarked;
