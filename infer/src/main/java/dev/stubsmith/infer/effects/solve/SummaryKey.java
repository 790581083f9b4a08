package dev.stubsmith.infer.effects.solve;

import dev.stubsmith.infer.effects.library.ObjectUse;
import dev.stubsmith.infer.effects.library.ValueSource;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.MethodInfo;
import org.jspecify.annotations.Nullable;

/** The key of an equation: what is summarised. */
sealed interface SummaryKey {
  MethodInfo method();

  /** One method's own code. */
  record BodyKey(MethodInfo method) implements SummaryKey {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof BodyKey that && method.equals(that.method);
    }

    @Override
    public int hashCode() {
      return method.hashCode();
    }

    @Override
    public String toString() {
      return method.toString();
    }
  }

  /** Whatever may run when the method is called on some instance of a type. */
  record DispatchKey(MethodInfo method, ClassInfo receiverType) implements SummaryKey {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof DispatchKey that
          && method.equals(that.method)
          && receiverType.equals(that.receiverType);
    }

    @Override
    public int hashCode() {
      return 31 * method.hashCode() + receiverType.hashCode();
    }

    @Override
    public String toString() {
      return method.toString();
    }
  }

  /** What an annotation on the method must cover: all overriders, for any caller. */
  record BoundKey(MethodInfo method) implements SummaryKey {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof BoundKey that && method.equals(that.method);
    }

    @Override
    public int hashCode() {
      return ~method.hashCode();
    }

    @Override
    public String toString() {
      return method.toString();
    }
  }

  /** The project's overriders of a library method, on any instance of a type. */
  record OverridersKey(MethodInfo method, ValueSource receiver) implements SummaryKey {}

  /**
   * All that the project's callbacks do when a library uses an object.
   *
   * @param method a stand-in for the library method, which the evidence names and callers replace
   */
  record CallbacksKey(MethodInfo method, ObjectUse use) implements SummaryKey {}

  /** What an annotation on a library method must cover: each of the project's calls of it. */
  record CallSitesKey(MethodInfo method) implements SummaryKey {}

  /**
   * What a method does when a library calls it. The functions that it is passed are counted apart.
   */
  record CalledBackKey(MethodInfo method) implements SummaryKey {}
}
