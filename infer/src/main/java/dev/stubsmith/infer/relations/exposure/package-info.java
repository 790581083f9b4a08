/**
 * Which proved facts may be shown to CF's type rules. Some of those rules are unsound, so even a
 * true annotation can make the Index Checker accept a line that fails.
 */
@NullMarked
package dev.stubsmith.infer.relations.exposure;

import org.jspecify.annotations.NullMarked;
