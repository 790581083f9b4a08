/** Finds the bounds that hold together across a program, and those among them that are of use. */
@NullMarked
package dev.stubsmith.infer.relations.search;

import org.jspecify.annotations.NullMarked;
