/** The one fixed-point solver. It knows nothing of bytecode. */
@NullMarked
package dev.stubsmith.infer.solver;

import org.jspecify.annotations.NullMarked;
