/**
 * Suppressions: those that annotations make needless, and new ones for the warnings that are left.
 */
@NullMarked
package dev.stubsmith.core.suppress;

import org.jspecify.annotations.NullMarked;
