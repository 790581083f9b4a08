/**
 * Proves Index Checker warnings false, by following linear relations between a method's integers.
 */
@NullMarked
package dev.stubsmith.checker.relations;

import org.jspecify.annotations.NullMarked;
