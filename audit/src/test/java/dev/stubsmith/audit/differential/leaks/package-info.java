/** The generator of programs for the Resource Leak Checker. */
@NullMarked
package dev.stubsmith.audit.differential.leaks;

import org.jspecify.annotations.NullMarked;
