/** What annotations about effects mean: their syntax, and the summaries that trusted ones give. */
@NullMarked
package dev.stubsmith.infer.effects.contract;

import org.jspecify.annotations.NullMarked;
