package dev.stubsmith.qual;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Linear inequalities that hold whenever the method is entered, such as {@code "#2 <
 * this.cells.length"}. Stubsmith's Index checker trusts them; {@code stubsmith check} compares them
 * with the calls.
 */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target({ElementType.METHOD, ElementType.CONSTRUCTOR})
public @interface RequiresBounds {
  /** Each compares sums of numbers, parameters, fields and lengths. */
  String[] value();
}
