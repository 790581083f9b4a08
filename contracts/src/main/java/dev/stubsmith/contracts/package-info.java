/** The contracts that come with Stubsmith, read class by class from a binary index. */
@NullMarked
package dev.stubsmith.contracts;

import org.jspecify.annotations.NullMarked;
