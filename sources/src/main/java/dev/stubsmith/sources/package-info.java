/** What each input is, and how its source files are found, decoded and compiled. */
@NullMarked
package dev.stubsmith.sources;

import org.jspecify.annotations.NullMarked;
