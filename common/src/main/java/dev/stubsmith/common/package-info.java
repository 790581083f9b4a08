/** Errors, progress and safe file writing. */
@NullMarked
package dev.stubsmith.common;

import org.jspecify.annotations.NullMarked;
