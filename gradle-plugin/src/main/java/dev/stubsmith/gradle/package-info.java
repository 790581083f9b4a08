/**
 * The Gradle plugin. It describes the build and runs Stubsmith's command line in a JVM of its own,
 * so nothing of Stubsmith is loaded into Gradle's daemon. It uses only what Gradle 4.4 has, unless
 * it tests for the version. What a task holds is no record, since the configuration cache cannot
 * load those unless they are public.
 */
@NullMarked
package dev.stubsmith.gradle;

import org.jspecify.annotations.NullMarked;
