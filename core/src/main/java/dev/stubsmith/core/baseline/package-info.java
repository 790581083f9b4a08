/** A committed stub folder: its stubs, its ledger and its waivers. */
@NullMarked
package dev.stubsmith.core.baseline;

import org.jspecify.annotations.NullMarked;
