package dev.stubsmith.qual;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Whoever has an instance must call one of these methods on it, such as {@code commit} or {@code
 * rollback}. Subtypes inherit the obligation. In postconditions and messages it goes by the names
 * in alphabetical order, joined with bars: {@code "commit|rollback"}.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface MustCallOneOf {
  /** The names of the methods. */
  String[] value();
}
