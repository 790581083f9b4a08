package dev.stubsmith.stubs.semantics;

import javax.lang.model.type.TypeKind;

/**
 * One entry of a {@code @WritesFields} list, with its names resolved as far as they can be.
 *
 * @param <T> a class, as ASM or javac models it
 * @param <F> a field
 */
public sealed interface WriteEntry<T, F> {
  /** One field, on any instance. */
  record OneField<T, F>(F field) implements WriteEntry<T, F> {}

  /** {@code T.*}: any state of objects of a type, and the type's statics. */
  record StateOf<T, F>(T type) implements WriteEntry<T, F> {}

  /** Array elements of a primitive kind, or of any reference type for {@code DECLARED}. */
  record ElementsOf<T, F>(TypeKind kind) implements WriteEntry<T, F> {}

  /** {@code jdk:*}: any field that a class of the JDK declares, static or not. */
  record JdkFields<T, F>() implements WriteEntry<T, F> {
    public static final String TEXT = "jdk:*";
  }

  /** A field that cannot be found. */
  record HiddenField<T, F>(String owner, String name) implements WriteEntry<T, F> {}

  /** {@code T.*} for a type that cannot be found. */
  record HiddenState<T, F>(String type) implements WriteEntry<T, F> {}

  /** Text that is no entry. It bounds nothing. */
  record MalformedEntry<T, F>() implements WriteEntry<T, F> {}
}
