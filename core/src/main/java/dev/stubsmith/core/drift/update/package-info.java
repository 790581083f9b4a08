/** Edits a stub folder so that it matches the code again. */
@NullMarked
package dev.stubsmith.core.drift.update;

import org.jspecify.annotations.NullMarked;
