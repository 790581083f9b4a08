/** One prover for each ownership annotation on a method. */
@NullMarked
package dev.stubsmith.infer.ownership.prove;

import org.jspecify.annotations.NullMarked;
