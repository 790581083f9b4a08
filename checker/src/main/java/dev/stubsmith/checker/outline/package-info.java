/** Which members the code around a warning declares and uses, from javac's trees. */
@NullMarked
package dev.stubsmith.checker.outline;

import org.jspecify.annotations.NullMarked;
