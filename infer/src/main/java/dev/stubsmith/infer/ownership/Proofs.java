package dev.stubsmith.infer.ownership;

import dev.stubsmith.infer.fact.Reason;
import dev.stubsmith.infer.fact.Step;
import dev.stubsmith.infer.solver.Solver;
import dev.stubsmith.stubs.claim.Member;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The proofs of all promises: goals by the solver, on demand, and the others as they are decided.
 */
final class Proofs {
  /** A longer chain would not be read, and costs its length for every method along it. */
  private static final int MAX_CHAIN = 64;

  private final Solver<Goal, Proof> solver;
  private final Map<Promise, Proof> decided = new LinkedHashMap<>();

  Proofs(Model model) {
    solver = model.context().solve(new GoalEquations(model), List.of());
  }

  /** Solves many goals at once, which is much faster than asking for them one by one. */
  void prepare(Collection<? extends Promise> promises) {
    List<Goal> open = new ArrayList<>();
    for (Promise promise : promises) {
      if (promise instanceof Goal goal && solver.find(goal) == null) {
        open.add(goal);
      }
    }
    if (!open.isEmpty()) {
      solver.solve(open);
    }
  }

  Proof of(Goal goal) {
    prepare(List.of(goal));
    return solver.get(goal);
  }

  /** Null for a promise about a field or class that was never considered. */
  @Nullable Proof find(Promise promise) {
    return promise instanceof Goal goal ? of(goal) : decided.get(promise);
  }

  void decide(Promise promise, Proof proof) {
    decided.put(promise, proof);
  }

  /** The promises that were decided and hold. */
  List<Promise> upheld() {
    return decided.entrySet().stream()
        .filter(entry -> entry.getValue().holds())
        .map(Map.Entry::getKey)
        .toList();
  }

  List<Promise> decidedOn(Member member) {
    return decided.keySet().stream().filter(key -> key.member().equals(member)).toList();
  }

  Reason reason(Proof proof) {
    List<Step> chain = new ArrayList<>();
    Set<Goal> seen = new HashSet<>();
    for (Proof link = proof; link != null && link.step() != null && chain.size() < MAX_CHAIN; ) {
      chain.add(link.step());
      Goal next = link.next();
      Proof deeper = next != null && seen.add(next) ? solver.find(next) : null;
      // A callee that was taken on trust may have a proof of its own that says otherwise.
      link = deeper != null && deeper.isTrue() == link.isTrue() ? deeper : null;
    }
    Step first = chain.get(0);
    String summary = first.line() > 0 ? first.toString() : first.action();
    boolean onlyRemark = chain.size() == 1 && first.line() == 0 && !first.member().isMethod();
    return new Reason(
        summary,
        onlyRemark ? List.of() : List.of(chain),
        proof.contracts().stream().sorted().toList());
  }
}
