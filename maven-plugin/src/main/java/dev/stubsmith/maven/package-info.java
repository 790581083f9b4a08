/** Maven goals: each describes the reactor to one job, and logs its result. */
@NullMarked
package dev.stubsmith.maven;

import org.jspecify.annotations.NullMarked;
