/** Chooses where in a declaration each annotation goes. */
@NullMarked
package dev.stubsmith.rewrite.place;

import org.jspecify.annotations.NullMarked;
