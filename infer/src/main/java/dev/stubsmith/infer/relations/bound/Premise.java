package dev.stubsmith.infer.relations.bound;

import dev.stubsmith.infer.program.MethodInfo;

/** Something that a proof within one method takes for granted. */
public sealed interface Premise permits Bound, Premise.Spares, Premise.Stops {
  /** A call leaves some field alone. */
  record Spares(MethodInfo callee) implements Premise {}

  /** A call does not return. */
  record Stops(MethodInfo callee) implements Premise {}
}
