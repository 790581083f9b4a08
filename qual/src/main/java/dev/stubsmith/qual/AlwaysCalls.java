package dev.stubsmith.qual;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * The body makes these calls, though the Resource Leak Checker cannot tell. Stubsmith's checker
 * trusts this in place of its own check of the method's postconditions, and {@code stubsmith check}
 * compares it with the code. It says nothing about overriders.
 *
 * <p>An entry is a call such as {@code "this.socket.close()"} or {@code "#1.close()"}; {@code
 * "#1[].close()"} is a call on each element. It also holds if the object is null, or has had that
 * call before.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.METHOD, ElementType.CONSTRUCTOR})
public @interface AlwaysCalls {
  /** The calls that have been made when the method returns. */
  String[] onReturn() default {};

  /** The calls that have been made when it throws. */
  String[] onThrow() default {};

  /** The calls that it makes on each value which it overwrites in the field. */
  String[] onOverwrite() default {};
}
