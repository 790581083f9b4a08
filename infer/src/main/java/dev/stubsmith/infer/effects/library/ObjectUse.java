package dev.stubsmith.infer.effects.library;

import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A node of the {@link CallbackGraph}: a library doing something with an abstract object.
 *
 * @param uses a mask of {@link Uses}
 * @param role the type under which the library has the object; null for {@code Object}, as for an
 *     element of a container
 * @param entry the call whose receiver the object is, or was when it gave a view of itself
 */
public record ObjectUse(
    ValueSource source, int uses, @Nullable ClassInfo role, @Nullable ReceiverCall entry) {
  /**
   * A call of a library's method. If it dispatches, a class that overrides the method runs no
   * library code.
   */
  record ReceiverCall(MethodInfo method, boolean dispatches, CallPart part) {}

  /** The part of a call that a use stands for. */
  enum CallPart {
    /** What the library's implementation calls back. */
    LIBRARY,
    /** That, or else the project's overrider. */
    WHOLE,
    /** What the call's result, a view of the receiver, calls back later. */
    RESULT
  }

  /** Spelt out, since the solver needs a hash that is the same in every run. */
  @Override
  public int hashCode() {
    return Objects.hash(source, uses, role, entry == null ? null : entry.method());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ObjectUse that
        && uses == that.uses
        && source.equals(that.source)
        && Objects.equals(role, that.role)
        && Objects.equals(entry, that.entry);
  }
}
