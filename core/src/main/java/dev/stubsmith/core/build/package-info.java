/** A project as its build tool describes it, whichever tool that is, and its compilation. */
@NullMarked
package dev.stubsmith.core.build;

import org.jspecify.annotations.NullMarked;
