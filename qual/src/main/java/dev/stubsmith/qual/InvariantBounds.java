package dev.stubsmith.qual;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Linear inequalities that hold whenever the field is read, such as {@code "count <=
 * this.cells.length"}. Stubsmith's Index checker trusts them; {@code stubsmith check} compares them
 * with the assignments.
 */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target(ElementType.FIELD)
public @interface InvariantBounds {
  /** Each compares sums of numbers, this field, its object's other fields, and lengths. */
  String[] value() default {};

  /** For an array of integers: each compares {@code element} with a number. */
  String[] elements() default {};
}
