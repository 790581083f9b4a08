/** Prints stub files and puts them into a folder. */
@NullMarked
package dev.stubsmith.stubs.write;

import org.jspecify.annotations.NullMarked;
