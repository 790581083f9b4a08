/** Each method's control flow and the origins of its values, worked out once for all analyses. */
@NullMarked
package dev.stubsmith.infer.flow;

import org.jspecify.annotations.NullMarked;
