/** The contracts that are written: what a checker can verify, and will not misuse. */
@NullMarked
package dev.stubsmith.infer.nullness.contract;

import org.jspecify.annotations.NullMarked;
