/** Finds the bytes of classes in folders, jars and runtime images. */
@NullMarked
package dev.stubsmith.infer.load;

import org.jspecify.annotations.NullMarked;
