/** The infer job: facts to stubs and JSON. */
@NullMarked
package dev.stubsmith.core.infer;

import org.jspecify.annotations.NullMarked;
