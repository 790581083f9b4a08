package dev.stubsmith.infer.effects.library;

import dev.stubsmith.infer.flow.StaticTypes;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/**
 * What a library method does with one operand, whatever objects that may be.
 *
 * @param uses a mask of {@link Uses}
 * @param role the operand's type in the library method
 * @param entry the call, if the operand is its receiver
 */
public record OperandUse(int uses, Type role, ObjectUse.@Nullable ReceiverCall entry) {
  /** This use together with the project's overrider, if the operand is a receiver that has one. */
  public OperandUse withOverriders() {
    return entry == null
        ? this
        : new OperandUse(
            uses,
            role,
            new ObjectUse.ReceiverCall(
                entry.method(), entry.dispatches(), ObjectUse.CallPart.WHOLE));
  }

  /** What this use of an array of variable arguments means for each of them. */
  OperandUse ofElement() {
    Type component = StaticTypes.component(role);
    return new OperandUse(
        component.equals(CallbackGraph.OBJECT) ? uses & (Uses.INSPECT | Uses.CAUSES) : uses,
        component,
        null);
  }
}
