/**
 * The places that have a nullness qualifier, what is declared of them, and how values reach them.
 */
@NullMarked
package dev.stubsmith.infer.nullness.model;

import org.jspecify.annotations.NullMarked;
