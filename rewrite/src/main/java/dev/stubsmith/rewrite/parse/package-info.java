/** Declarations and their positions, from javac's symbols and Spoon's model. */
@NullMarked
package dev.stubsmith.rewrite.parse;

import org.jspecify.annotations.NullMarked;
