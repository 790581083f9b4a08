/**
 * The Checker Framework's whole-program inference (WPI), run to a fixed point and rid of its noise.
 */
@NullMarked
package dev.stubsmith.checker.wpi;

import org.jspecify.annotations.NullMarked;
