/** Proves a method's goals by abstract interpretation, and guesses what would prove the rest. */
@NullMarked
package dev.stubsmith.infer.relations.proof;

import org.jspecify.annotations.NullMarked;
