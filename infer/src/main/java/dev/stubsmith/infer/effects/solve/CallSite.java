package dev.stubsmith.infer.effects.solve;

import dev.stubsmith.infer.effects.heap.AbstractObject;
import dev.stubsmith.infer.flow.EvidenceChain;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.flow.StaticTypes;
import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/**
 * The calling context in which a summary is instantiated.
 *
 * @param index the instruction, which tells apart the objects that its callees make
 * @param types the declared type of each argument, as far as the place tells
 * @param evidence turns evidence within the callee into evidence from here
 * @param depth how many callbacks deep this is
 * @param flow the caller's code, if the callee's arguments are the operands of {@code index}
 */
record CallSite(
    int index,
    IntFunction<Type> types,
    UnaryOperator<EvidenceChain> evidence,
    int depth,
    @Nullable MethodFlow flow) {
  static final Type OBJECT = Type.getObjectType(Hierarchy.OBJECT);

  /** No instruction: the caller is anyone. */
  static final CallSite ANYWHERE =
      new CallSite(
          AbstractObject.Allocated.IN_CALLEE,
          argument -> OBJECT,
          UnaryOperator.identity(),
          0,
          null);

  static CallSite in(MethodFlow flow, int index, MethodInfo callee) {
    return new CallSite(
        index,
        argument -> StaticTypes.of(flow, flow.operand(index, argument)),
        inside -> EvidenceChain.call(flow, index, callee, inside),
        0,
        flow);
  }

  /** The declared type of what the callee calls {@code object}, if that is simply an argument. */
  Type typeOf(AbstractObject object) {
    return object instanceof AbstractObject.AccessPath path && path.isArgument()
        ? types.apply(path.argument())
        : OBJECT;
  }

  /** The place of a callback, which the callee reaches by {@code way}. */
  CallSite through(EvidenceChain way, Type receiverType) {
    return new CallSite(
        index,
        argument -> argument == 0 ? receiverType : OBJECT,
        inside -> evidence.apply(way.then(inside)),
        depth + 1,
        null);
  }
}
