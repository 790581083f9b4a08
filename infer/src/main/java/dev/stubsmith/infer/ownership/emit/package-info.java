/** Selects proved claims in groups that the checker accepts, and turns them into facts. */
@NullMarked
package dev.stubsmith.infer.ownership.emit;

import org.jspecify.annotations.NullMarked;
