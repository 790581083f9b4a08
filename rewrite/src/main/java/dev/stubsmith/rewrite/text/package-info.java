/** Source text as tokens, lines and insertions. */
@NullMarked
package dev.stubsmith.rewrite.text;

import org.jspecify.annotations.NullMarked;
