/**
 * The methods that constructors call on the object being built, and the state that they find it in.
 */
@NullMarked
package dev.stubsmith.infer.nullness.initialization;

import org.jspecify.annotations.NullMarked;
