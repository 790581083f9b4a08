package dev.stubsmith.qual;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Linear inequalities that hold once the method has returned, such as {@code "#1 < #2"}. Each
 * compares sums of numbers, parameters as they were passed, fields and lengths. Stubsmith's Index
 * checker trusts them; {@code stubsmith check} compares them with the code.
 */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target(ElementType.METHOD)
public @interface EnsuresBounds {
  /** Those that hold after every return. They may mention {@code result}. */
  String[] value() default {};

  /** Those that hold if the method returns true. */
  String[] ifTrue() default {};

  /** Those that hold if the method returns false. */
  String[] ifFalse() default {};
}
