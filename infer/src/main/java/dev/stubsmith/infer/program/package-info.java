/** The one model of the program: its classes, their hierarchy, and where calls lead. */
@NullMarked
package dev.stubsmith.infer.program;

import org.jspecify.annotations.NullMarked;
