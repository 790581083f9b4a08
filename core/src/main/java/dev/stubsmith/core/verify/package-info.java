/** What annotations do to a real checker's warnings, and the few of them that matter. */
@NullMarked
package dev.stubsmith.core.verify;

import org.jspecify.annotations.NullMarked;
