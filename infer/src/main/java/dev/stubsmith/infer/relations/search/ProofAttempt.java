package dev.stubsmith.infer.relations.search;

import dev.stubsmith.infer.relations.bound.Bound;
import dev.stubsmith.infer.relations.bound.Premise;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The result of one attempt at a {@link ProofObligation}.
 *
 * @param finished false if the method is over its budget, and so proves nothing
 * @param provedAny whether some goal was proved
 * @param alone whether {@code used} is for this obligation only, and not for others tried with it
 * @param effort see {@link InvariantAnalysis#effort}
 */
record ProofAttempt(
    ProofObligation obligation,
    boolean finished,
    Set<Premise> used,
    List<Miss> misses,
    boolean provedAny,
    boolean alone,
    int effort) {
  /**
   * A goal that was not proved.
   *
   * @param candidates untried bounds that may prove it
   * @param missing a bound that would prove it, tried or not
   * @param unique whether it is the only candidate that would
   * @param certain see {@link BoundFailure.Unproved}
   */
  record Miss(
      AssertionSite site,
      List<Bound> candidates,
      @Nullable Bound missing,
      boolean unique,
      boolean certain) {
    Miss with(List<Bound> others) {
      return new Miss(site, others, missing, unique, certain);
    }
  }
}
