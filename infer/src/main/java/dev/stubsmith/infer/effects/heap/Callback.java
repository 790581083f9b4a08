package dev.stubsmith.infer.effects.heap;

import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * A call on something that the method was given. It is left to the caller, who may know its class.
 *
 * @param arguments the receiver first
 */
public record Callback(
    MethodInfo declared, ClassInfo receiverType, List<Refs> arguments, Kind kind) {
  /** What becomes of the call. */
  public enum Kind {
    PLAIN,
    /** A stream then runs or fills the result. */
    RESULT_USED,
    /**
     * Covered by a contract, as printing's {@code toString} is, unless the receiver is the
     * project's.
     */
    IMPLICIT
  }

  public Callback map(UnaryOperator<Refs> function) {
    return new Callback(declared, receiverType, arguments.stream().map(function).toList(), kind);
  }
}
