package dev.stubsmith.infer.relations.search;

import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.relations.bound.Bound;
import org.jspecify.annotations.Nullable;

/** The reason why a bound is not proved. */
public sealed interface BoundFailure {
  /**
   * An assertion of the bound that is not proved.
   *
   * @param missing the failed bound that would have proved it there
   * @param certain whether the goal is false, or depends only on unconstrained arguments
   */
  record Unproved(AssertionSite site, @Nullable Bound missing, boolean certain)
      implements BoundFailure {}

  /** The same bound fails on an overriding or overridden method. */
  record Relative(Bound bound) implements BoundFailure {}

  /** A precondition of a method that nothing calls, which is no ground for proposing it. */
  record Uncalled(MethodInfo method) implements BoundFailure {}

  /** No code could prove it, or no annotation state it. */
  record Refused(String cause) implements BoundFailure {}
}
