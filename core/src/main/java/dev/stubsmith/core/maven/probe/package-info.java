/**
 * The code that runs inside Maven. It uses only Maven's API and the JDK, and has no nested classes,
 * since its class files are copied by name into an extension.
 */
@NullMarked
package dev.stubsmith.core.maven.probe;

import org.jspecify.annotations.NullMarked;
