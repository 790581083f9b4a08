/** What the Index Checker's annotations and a few JDK methods say, as linear relations. */
@NullMarked
package dev.stubsmith.linear.index;

import org.jspecify.annotations.NullMarked;
