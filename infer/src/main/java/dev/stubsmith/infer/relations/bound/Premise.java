package dev.stubsmith.infer.relations.bound;

import dev.stubsmith.infer.program.MethodInfo;

/** An assumption of a proof within one method, which something outside the method must justify. */
public sealed interface Premise permits Bound, Premise.FieldUnchanged, Premise.NeverReturns {
  /** A frame condition: the callee does not write some field. */
  record FieldUnchanged(MethodInfo callee) implements Premise {}

  /** A call does not return. */
  record NeverReturns(MethodInfo callee) implements Premise {}
}
