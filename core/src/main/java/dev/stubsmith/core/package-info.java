/** What every job shares: its settings, and the program opened for it. */
@NullMarked
package dev.stubsmith.core;

import org.jspecify.annotations.NullMarked;
