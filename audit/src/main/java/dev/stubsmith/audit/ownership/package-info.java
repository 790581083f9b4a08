/** The run-time checks of ownership facts. */
@NullMarked
package dev.stubsmith.audit.ownership;

import org.jspecify.annotations.NullMarked;
