/**
 * Which of the project's methods a library call may call back. It rests on the separate-compilation
 * assumption (Ali and Lhoták, ECOOP 2013): a library cannot name the project's members, so it
 * reaches them only through objects that it was given.
 */
@NullMarked
package dev.stubsmith.infer.effects.library;

import org.jspecify.annotations.NullMarked;
