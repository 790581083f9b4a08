/** The annotations that are already written about a member, wherever that is. */
@NullMarked
package dev.stubsmith.infer.contracts;

import org.jspecify.annotations.NullMarked;
