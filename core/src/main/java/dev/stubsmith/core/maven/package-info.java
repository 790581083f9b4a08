/** Reads a Maven project's folder as an input, by asking Maven for its model and class path. */
@NullMarked
package dev.stubsmith.core.maven;

import org.jspecify.annotations.NullMarked;
