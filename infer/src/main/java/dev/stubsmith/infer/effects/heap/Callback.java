package dev.stubsmith.infer.effects.heap;

import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * A call on something that the method was given. It is left to the caller, who may know its class.
 *
 * @param arguments the receiver first
 */
public record Callback(
    MethodInfo declared, ClassInfo receiverType, List<PointsToSet> arguments, CallbackKind kind) {
  /** What becomes of the call. */
  public enum CallbackKind {
    PLAIN,
    /** A stream then runs or fills the result. */
    RESULT_USED
  }

  /** A call by code that is not followed, and so may pass anything. */
  public static Callback blind(MethodInfo declared, ClassInfo receiverType, PointsToSet receiver) {
    List<PointsToSet> anything =
        Collections.nCopies(declared.argumentTypes().size(), PointsToSet.ANY);
    return new Callback(declared, receiverType, anything, CallbackKind.PLAIN).on(receiver);
  }

  public PointsToSet receiver() {
    return arguments.get(0);
  }

  public Callback on(PointsToSet otherReceiver) {
    List<PointsToSet> changed = new ArrayList<>(arguments);
    changed.set(0, otherReceiver);
    return new Callback(declared, receiverType, changed, kind);
  }

  public Callback as(CallbackKind otherKind) {
    return new Callback(declared, receiverType, arguments, otherKind);
  }

  public Callback map(UnaryOperator<PointsToSet> function) {
    return new Callback(declared, receiverType, arguments.stream().map(function).toList(), kind);
  }
}
