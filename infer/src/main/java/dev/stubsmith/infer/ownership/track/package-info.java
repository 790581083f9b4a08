/** Path-sensitive typestate analysis of one value in one method. */
@NullMarked
package dev.stubsmith.infer.ownership.track;

import org.jspecify.annotations.NullMarked;
