package dev.stubsmith.infer.relations.bound;

import dev.stubsmith.infer.program.MethodInfo;

/** Something that a proof within one method takes for granted. */
public sealed interface Premise permits Bound, Premise.FieldUnchanged, Premise.NeverReturns {
  /** A call leaves some field alone. */
  record FieldUnchanged(MethodInfo callee) implements Premise {}

  /** A call does not return. */
  record NeverReturns(MethodInfo callee) implements Premise {}
}
