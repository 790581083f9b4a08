package dev.stubsmith.qual;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Bounds what a call can write, directly or not, in statics and in objects that existed before it.
 * It names fields, not expressions, so aliasing cannot fool it. Overriders inherit the bound. Class
 * initialisation and other threads are outside the model.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.METHOD, ElementType.CONSTRUCTOR})
public @interface WritesFields {
  /**
   * What may be written.
   *
   * <ul>
   *   <li>{@code "ticks"}: that field, declared in or inherited by this class, on any instance
   *   <li>{@code "shop.Stats.hits"}: a field of another class, on any instance
   *   <li>{@code "java.util.List.*"}: any state of objects of that type
   *   <li>{@code "jdk:*"}: any field that a class of the JDK declares
   *   <li>{@code "int[]"}, {@code "Object[]"}: elements of any int array; of any reference array
   * </ul>
   *
   * @return the entries
   */
  String[] value();
}
