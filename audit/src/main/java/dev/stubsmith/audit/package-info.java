/** Watches running code, and compares what it does with the facts inferred about it. */
@NullMarked
package dev.stubsmith.audit;

import org.jspecify.annotations.NullMarked;
