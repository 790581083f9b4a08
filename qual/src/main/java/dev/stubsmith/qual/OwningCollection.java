package dev.stubsmith.qual;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * The field's collection or map owns its elements: it takes over what is added, and the object's
 * disposer disposes of them all. Reading an element only borrows it. Stubsmith's checker trusts
 * this, and {@code stubsmith check} compares it with the code.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.FIELD)
public @interface OwningCollection {
  /** Whether each {@code put} whose result is ignored has a new key, and so displaces nothing. */
  boolean newKeys() default false;
}
