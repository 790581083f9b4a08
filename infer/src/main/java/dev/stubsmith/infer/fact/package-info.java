/** What inference is asked and what it answers. No bytecode type appears here. */
@NullMarked
package dev.stubsmith.infer.fact;

import org.jspecify.annotations.NullMarked;
