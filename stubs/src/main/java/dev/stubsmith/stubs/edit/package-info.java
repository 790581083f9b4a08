/** Changes single entries of a stub file, and keeps every other character. */
@NullMarked
package dev.stubsmith.stubs.edit;

import org.jspecify.annotations.NullMarked;
