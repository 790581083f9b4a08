package dev.stubsmith.infer.exits;

import dev.stubsmith.infer.program.MethodInfo;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The key of an exit equation: a method and its calling context.
 *
 * @param dispatched whether its overriders count too
 * @param given the boolean argument whose value is fixed, if any
 * @param libraryDepth how many library calls lie between the inputs and here
 */
record ExitKey(
    MethodInfo method, boolean dispatched, @Nullable AssumedArgument given, int libraryDepth) {
  /** A boolean argument and its value. */
  record AssumedArgument(int argument, boolean value) {}

  /** What an annotation on the method speaks of. */
  static ExitKey of(MethodInfo method, @Nullable AssumedArgument given) {
    return new ExitKey(method, method.isOverridable(), given, 0);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ExitKey that
        && method.equals(that.method)
        && dispatched == that.dispatched
        && libraryDepth == that.libraryDepth
        && Objects.equals(given, that.given);
  }

  @Override
  public int hashCode() {
    return 31 * (31 * method.hashCode() + Objects.hashCode(given))
        + 2 * libraryDepth
        + (dispatched ? 1 : 0);
  }

  @Override
  public String toString() {
    return method.toString();
  }
}
