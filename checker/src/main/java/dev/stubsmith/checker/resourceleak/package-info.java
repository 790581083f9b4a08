/** The Resource Leak Checker, honouring Stubsmith's annotations. */
@NullMarked
package dev.stubsmith.checker.resourceleak;

import org.jspecify.annotations.NullMarked;
