/** Reads and edits the {@code @SuppressWarnings} annotations in source text. */
@NullMarked
package dev.stubsmith.rewrite.suppress;

import org.jspecify.annotations.NullMarked;
