/** The abstract heap: objects as a method sees them, and the summary of what it does to them. */
@NullMarked
package dev.stubsmith.infer.effects.heap;

import org.jspecify.annotations.NullMarked;
