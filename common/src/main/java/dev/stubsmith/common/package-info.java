/** Errors, progress, safe file writing, and utilities for Java source text. */
@NullMarked
package dev.stubsmith.common;

import org.jspecify.annotations.NullMarked;
