/** The abstract domain of convex polyhedra over the integers, and a fixed-point solver for it. */
@NullMarked
package dev.stubsmith.linear;

import org.jspecify.annotations.NullMarked;
