package dev.stubsmith.infer.nullness.flow;

import dev.stubsmith.infer.program.MethodInfo;
import java.util.Collection;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/** What the nullness dataflow assumes of calls. */
public interface CallModel {
  /** The postconditions that the callee is taken to have. */
  Collection<Postcondition> postconditions(MethodInfo callee);

  /**
   * The premises that a call adds to an expression's refinement; null if it ends the refinement.
   *
   * @param call a method call or an {@code invokedynamic}
   * @param throwing whether the call ends by an exception
   */
  @Nullable Set<NullPremise> survival(
      AbstractInsnNode call, TrackedExpression expression, boolean throwing);

  /** Whether a store, or a call that returns, may change the value of an expression. */
  boolean mayChange(AbstractInsnNode call, TrackedExpression expression);

  /** Whether a test of one call's result says something of the next such call's. */
  boolean isRepeatable(MethodInfo callee);

  /**
   * Whether to reason as an author does: results outlast writes, and a map has the keys that it was
   * seen to have.
   */
  boolean isOptimistic();

  boolean mayReturn(MethodInsnNode call);

  /** Whether the call may return when a boolean argument has this value. */
  boolean mayReturn(MethodInsnNode call, int argument, boolean value);
}
