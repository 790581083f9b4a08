/** The equations that give each method its summary. */
@NullMarked
package dev.stubsmith.infer.effects.solve;

import org.jspecify.annotations.NullMarked;
