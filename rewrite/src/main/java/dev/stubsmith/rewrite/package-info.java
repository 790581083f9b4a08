/** Puts annotations into source text, by insertions alone. */
@NullMarked
package dev.stubsmith.rewrite;

import org.jspecify.annotations.NullMarked;
