package dev.stubsmith.core.drift.compare;

import dev.stubsmith.core.baseline.Author;
import dev.stubsmith.infer.declarations.StubContents;
import dev.stubsmith.infer.fact.Fact;
import dev.stubsmith.infer.fact.Verdict;
import java.util.List;

/**
 * One mismatch between the committed annotations and the code. Unlike a report's finding, it keeps
 * all that an update needs.
 */
public sealed interface Difference {
  /**
   * A promise whose proof fails.
   *
   * @param instead what the same analysis proves at that place now
   */
  record Failed(Promise promise, Verdict verdict, List<Fact> instead) implements Difference {
    /** Whether it is refuted, or was proved earlier and no longer can be. */
    public boolean isBroken() {
      return !isProposal()
          && (verdict.outcome() == Verdict.VerdictKind.BROKEN || promise.author() == Author.PROOF);
    }

    /** Whether it is a proposal, whose evidence is then gone. */
    public boolean isProposal() {
      return promise.author() == Author.PROPOSAL;
    }
  }

  /** A declaration in a stub that the program lacks. */
  record Gone(StubContents.Unmatched entry) implements Difference {}

  /**
   * A fact that no promise states.
   *
   * @param outdone the promises that still hold, but that it supersedes
   * @param replacesFailed whether it is shown as part of a {@link Failed}, and not by itself
   */
  record Better(Fact fact, List<Promise> outdone, boolean replacesFailed) implements Difference {}
}
