/** What a drift check found, and the formats that show it. */
@NullMarked
package dev.stubsmith.core.drift.report;

import org.jspecify.annotations.NullMarked;
