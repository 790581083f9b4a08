package dev.stubsmith.infer.relations.search;

import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.relations.bound.Bound;
import dev.stubsmith.infer.relations.bound.Premise;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The result of trying a method's goals once.
 *
 * @param finished false if the method is over its budget, and so proves nothing
 */
record Examination(MethodInfo method, boolean finished, Set<Premise> used, List<Miss> misses) {
  /**
   * A goal that was not proved.
   *
   * @param wishes untried bounds that may prove it
   * @param obvious whether there is just one wish, and that suffices
   * @param wanting a bound that would prove it, but has failed or is bound to
   */
  record Miss(
      Need need, List<Bound> wishes, boolean obvious, @Nullable Bound wanting, boolean certain) {}
}
