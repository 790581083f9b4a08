/** The Index Checker, honouring Stubsmith's annotations. */
@NullMarked
package dev.stubsmith.checker.index;

import org.jspecify.annotations.NullMarked;
