/**
 * Bounds, the statements that index annotations are made of; read from and written as annotations.
 */
@NullMarked
package dev.stubsmith.infer.relations.bound;

import org.jspecify.annotations.NullMarked;
