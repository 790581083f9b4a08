/** The explain job: the evidence for and against each annotation of a member. */
@NullMarked
package dev.stubsmith.core.explain;

import org.jspecify.annotations.NullMarked;
