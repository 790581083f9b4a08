/** Makes any checker honour {@code @WritesFields} and {@code @ThrowsException}. */
@NullMarked
package dev.stubsmith.checker.promise;

import org.jspecify.annotations.NullMarked;
