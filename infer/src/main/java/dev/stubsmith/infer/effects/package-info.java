/** Bounds on what methods write, as annotations. */
@NullMarked
package dev.stubsmith.infer.effects;

import org.jspecify.annotations.NullMarked;
