/** The review page: the result of {@code verify} as one HTML file. */
@NullMarked
package dev.stubsmith.core.review;

import org.jspecify.annotations.NullMarked;
