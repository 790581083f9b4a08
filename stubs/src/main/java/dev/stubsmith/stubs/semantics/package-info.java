/** What each annotation means. Inference, the checkers and {@code check} all ask here. */
@NullMarked
package dev.stubsmith.stubs.semantics;

import org.jspecify.annotations.NullMarked;
