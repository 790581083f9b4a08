/** Annotated declarations as immutable values. */
@NullMarked
package dev.stubsmith.stubs.model;

import org.jspecify.annotations.NullMarked;
