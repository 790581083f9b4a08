/** Edits the text of files, and saves or prints the changes. */
@NullMarked
package dev.stubsmith.rewrite.write;

import org.jspecify.annotations.NullMarked;
