package dev.stubsmith.infer.effects.solve;

import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.MethodInfo;

/** The key of an equation: what is summarised. */
sealed interface Question {
  MethodInfo method();

  /** One method's own code. */
  record Body(MethodInfo method) implements Question {
    @Override
    public String toString() {
      return method.toString();
    }
  }

  /** Whatever may run when the method is called on some instance of a type. */
  record Dispatched(MethodInfo method, ClassInfo receiverType) implements Question {
    @Override
    public String toString() {
      return method.toString();
    }
  }

  /** What an annotation on the method must cover: all overriders, for any caller. */
  record Bound(MethodInfo method) implements Question {
    @Override
    public String toString() {
      return method.toString();
    }
  }
}
