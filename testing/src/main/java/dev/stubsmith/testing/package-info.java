/**
 * Support for tests: finds fixtures, and compares results with what their comments expect. Start at
 * {@link dev.stubsmith.testing.Topic}.
 */
@NullMarked
package dev.stubsmith.testing;

import org.jspecify.annotations.NullMarked;
