/** Builds the index. Run by Maven, never by a user. */
@NullMarked
package dev.stubsmith.contracts.build;

import org.jspecify.annotations.NullMarked;
