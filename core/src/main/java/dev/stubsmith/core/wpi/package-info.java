/** Adds the results of the Checker Framework's whole-program inference to our facts. */
@NullMarked
package dev.stubsmith.core.wpi;

import org.jspecify.annotations.NullMarked;
