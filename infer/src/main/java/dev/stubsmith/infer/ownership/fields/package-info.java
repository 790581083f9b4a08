/** Which fields own their value, and which method disposes of them. */
@NullMarked
package dev.stubsmith.infer.ownership.fields;

import org.jspecify.annotations.NullMarked;
