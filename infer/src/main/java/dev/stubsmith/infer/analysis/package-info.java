/** What an analysis is, and what it may use. */
@NullMarked
package dev.stubsmith.infer.analysis;

import org.jspecify.annotations.NullMarked;
