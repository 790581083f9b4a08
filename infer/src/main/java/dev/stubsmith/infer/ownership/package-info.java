/** Who must close a resource: {@code @NotOwning} and its companions. */
@NullMarked
package dev.stubsmith.infer.ownership;

import org.jspecify.annotations.NullMarked;
