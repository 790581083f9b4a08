/** Runs a checker in a JVM of its own, and says what it found. */
@NullMarked
package dev.stubsmith.checker.run;

import org.jspecify.annotations.NullMarked;
