/** Linear inequalities over integer variables, as an abstract domain. */
@NullMarked
package dev.stubsmith.linear;

import org.jspecify.annotations.NullMarked;
