/** The stubsmith command: parses arguments, calls one job, prints its result. */
@NullMarked
package dev.stubsmith.cli;

import org.jspecify.annotations.NullMarked;
