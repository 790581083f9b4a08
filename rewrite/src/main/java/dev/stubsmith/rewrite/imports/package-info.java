/** Names annotation types in a file, and adds imports in the project's style. */
@NullMarked
package dev.stubsmith.rewrite.imports;

import org.jspecify.annotations.NullMarked;
