/** The Nullness Checker, honouring Stubsmith's annotations. */
@NullMarked
package dev.stubsmith.checker.nullness;

import org.jspecify.annotations.NullMarked;
