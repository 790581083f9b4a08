/** Stub packs: jars of stubs for the API of a JDK or a library. */
@NullMarked
package dev.stubsmith.core.pack;

import org.jspecify.annotations.NullMarked;
