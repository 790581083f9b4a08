/** Asks Gradle about a project. */
@NullMarked
package dev.stubsmith.core.gradle;

import org.jspecify.annotations.NullMarked;
