/** Compares committed annotations with the code. */
@NullMarked
package dev.stubsmith.core.drift.compare;

import org.jspecify.annotations.NullMarked;
