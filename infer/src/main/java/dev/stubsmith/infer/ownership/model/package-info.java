/** The claims that the ownership analysis proves, and what it knows of types and containers. */
@NullMarked
package dev.stubsmith.infer.ownership.model;

import org.jspecify.annotations.NullMarked;
