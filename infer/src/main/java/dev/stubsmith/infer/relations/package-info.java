/** Infers the Index Checker's annotations: signs, lengths and which integer is less than which. */
@NullMarked
package dev.stubsmith.infer.relations;

import org.jspecify.annotations.NullMarked;
