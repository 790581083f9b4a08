package dev.stubsmith.infer.nullness.model;

import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.flow.ValueOrigins;
import dev.stubsmith.infer.nullness.flow.MethodNullness;
import org.objectweb.asm.tree.MethodInsnNode;

/** Questions about constructors and the calls that they make on the object being built. */
public final class Initializers {
  private Initializers() {}

  /** Whether a constructor calls {@code this(...)}. */
  public static boolean delegates(MethodFlow flow) {
    for (int index = 0; index < flow.size(); index++) {
      if (flow.insn(index) instanceof MethodInsnNode call
          && call.name.equals("<init>")
          && isOnThis(flow, index)) {
        return call.owner.equals(flow.method().owner().name());
      }
    }
    return false;
  }

  /**
   * Whether an instruction's first operand is the method's own receiver, and it is a receiver
   * there.
   */
  public static boolean isOnThis(MethodFlow flow, int index) {
    return !flow.method().isStatic()
        && flow.operandCount(index) > 0
        && MethodNullness.dereferences(flow.insn(index))
        && flow.operand(index, 0).isOnly(ValueOrigins.ofArgument(0));
  }
}
