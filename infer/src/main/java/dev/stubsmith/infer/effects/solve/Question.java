package dev.stubsmith.infer.effects.solve;

import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.MethodInfo;
import org.jspecify.annotations.Nullable;

/** The key of an equation: what is summarised. */
sealed interface Question {
  MethodInfo method();

  /** One method's own code. */
  record Body(MethodInfo method) implements Question {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Body that && method.equals(that.method);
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
  record Dispatched(MethodInfo method, ClassInfo receiverType) implements Question {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Dispatched that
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
  record Bound(MethodInfo method) implements Question {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Bound that && method.equals(that.method);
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
}
