package dev.stubsmith.qual;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * The field's container only refers to its elements: whoever adds one still has to dispose of it,
 * and reading one only borrows it. Stubsmith's checker trusts this, and {@code stubsmith check}
 * compares it with the code.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.FIELD)
public @interface NotOwningCollection {}
