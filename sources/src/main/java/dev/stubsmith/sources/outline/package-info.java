/**
 * What each source file can see of the others, for compiling or checking only those that an edit
 * affects.
 */
@NullMarked
package dev.stubsmith.sources.outline;

import org.jspecify.annotations.NullMarked;
