/** Compares the promises in stubs and sources with what the code does now. */
@NullMarked
package dev.stubsmith.core.drift;

import org.jspecify.annotations.NullMarked;
