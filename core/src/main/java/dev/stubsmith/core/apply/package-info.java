/** The job that writes annotations into the inputs' source files. */
@NullMarked
package dev.stubsmith.core.apply;

import org.jspecify.annotations.NullMarked;
