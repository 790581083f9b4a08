/** A cache of results on disk, addressed by the content that they were computed from. */
@NullMarked
package dev.stubsmith.common.cache;

import org.jspecify.annotations.NullMarked;
