/** Proves a method's goals by abstract interpretation, and abduces bounds for those that fail. */
@NullMarked
package dev.stubsmith.infer.relations.proof;

import org.jspecify.annotations.NullMarked;
