/** Between claims and stubs, in both directions. */
@NullMarked
package dev.stubsmith.infer.declarations;

import org.jspecify.annotations.NullMarked;
