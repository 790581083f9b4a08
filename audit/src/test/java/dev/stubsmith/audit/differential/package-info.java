/**
 * Differential testing of warnings: a failure that the stock checker warns of must keep a warning
 * under Stubsmith. It needs only the JDK, and reaches Stubsmith through its command line and its
 * checkers' class names, so it can test any build.
 */
@NullMarked
package dev.stubsmith.audit.differential;

import org.jspecify.annotations.NullMarked;
