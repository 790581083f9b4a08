/** The findings of {@code check}, and their output formats. */
@NullMarked
package dev.stubsmith.core.report;

import org.jspecify.annotations.NullMarked;
