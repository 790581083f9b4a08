package dev.stubsmith.infer.nullness.model;

import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.nullness.flow.MethodNullness;

/** Questions about constructors and the calls that they make on the object being built. */
public final class Initializers {
  private Initializers() {}

  /**
   * Whether an instruction's first operand is the method's own receiver, and it is a receiver
   * there.
   */
  public static boolean isOnThis(MethodFlow flow, int index) {
    return flow.isThis(index, 0) && MethodNullness.dereferences(flow.insn(index));
  }
}
