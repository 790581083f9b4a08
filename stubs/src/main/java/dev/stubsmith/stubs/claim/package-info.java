/** The currency between modules: an annotation at a place in a program. */
@NullMarked
package dev.stubsmith.stubs.claim;

import org.jspecify.annotations.NullMarked;
