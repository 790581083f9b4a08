/** Selects, from bytecode alone, the facts that can change what the chosen checkers report. */
@NullMarked
package dev.stubsmith.infer.relevance;

import org.jspecify.annotations.NullMarked;
