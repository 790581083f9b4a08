/** Methods that never return, or never when a boolean argument has some value. */
@NullMarked
package dev.stubsmith.infer.exits;

import org.jspecify.annotations.NullMarked;
