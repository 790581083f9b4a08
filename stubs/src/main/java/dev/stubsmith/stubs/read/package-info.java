/** Reads stub files. Only this package uses JavaParser. */
@NullMarked
package dev.stubsmith.stubs.read;

import org.jspecify.annotations.NullMarked;
