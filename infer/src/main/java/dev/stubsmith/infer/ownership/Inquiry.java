package dev.stubsmith.infer.ownership;

import dev.stubsmith.infer.contracts.Declared;
import dev.stubsmith.infer.flow.Flow;
import dev.stubsmith.infer.ownership.Proof.Status;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.program.Targets;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One attempt to prove a goal from one body: asks about callees, and gathers the outcome. */
final class Inquiry {
  private final Model model;
  private final Flow flow;
  private final Function<Goal, Proof> others;
  private final Set<Promise> needs = new LinkedHashSet<>();
  private final Set<String> contracts = new LinkedHashSet<>();
  private @Nullable Proof witness;
  private @Nullable Proof flaw;

  Inquiry(Model model, Flow flow, Function<Goal, Proof> others) {
    this.model = model;
    this.flow = flow;
    this.others = others;
  }

  Model model() {
    return model;
  }

  Flow flow() {
    return flow;
  }

  /** Another attempt on the same body. */
  Inquiry again() {
    return new Inquiry(model, flow, others);
  }

  /** What a call may rely on: a contract if there is one, or else the callee's code. */
  Proof ask(Goal goal) {
    MethodInfo method = goal.method();
    if (goal instanceof Goal.Stated stated && isCovered(stated)) {
      Set<Integer> holders = method.isStatic() ? Set.of() : Set.of(0);
      return Proof.of(Status.HOLDS, method.step(0, "says so in its contract"))
          .restingOn(List.of(), List.of(method.toString()))
          .with(
              goal instanceof Goal.Lends
                  ? new Holding(Set.of(), holders, Set.of(), true)
                  : Holding.NONE);
    }
    return others.apply(goal);
  }

  private boolean isCovered(Goal.Stated goal) {
    MethodInfo method = goal.method();
    Declared declared = model.stating(goal);
    return declared != null
        && (Written.isTrusted(method, declared)
            || model.context().dispatch().implementations(method) instanceof Targets.Unknown);
  }

  /** Whether the goal holds for a reason that the checker can follow; if so, it is relied on. */
  boolean relyIfHolds(Goal goal) {
    Proof proof = ask(goal);
    if (!proof.holds() || proof.vacuous()) {
      return false;
    }
    rely(goal, proof);
    return true;
  }

  void rely(Goal goal, Proof proof) {
    needs.add(goal);
    contracts.addAll(proof.contracts());
  }

  void need(Promise promise) {
    needs.add(promise);
  }

  void trust(Collection<String> more) {
    contracts.addAll(more);
  }

  /** Notes what makes the promise true. The first note is the one shown. */
  void witness(int index, String action, @Nullable Goal next) {
    if (witness == null) {
      witness = Proof.of(Status.HOLDS, flow.step(index, action), next);
    }
  }

  /** Notes what stands against the promise. The first of the worst is the one shown. */
  void flaw(Status status, int index, String action, @Nullable Goal next) {
    if (flaw == null || status.isWorseThan(flaw.status())) {
      flaw = Proof.of(status, flow.step(index, action), next);
    }
  }

  boolean isBroken() {
    return flaw != null && flaw.status() == Status.BROKEN;
  }

  <S> void walk(OptionalInt origin, S start, Walk.Rules<S> rules) {
    if (!Walk.run(model, flow, origin, start, rules)) {
      flaw(Status.UNPROVED, 0, "has too many paths to follow", null);
    }
  }

  Proof conclude() {
    if (flaw != null) {
      return flaw;
    }
    Proof proof =
        witness != null
            ? witness
            : Proof.of(Status.HOLDS, flow.method(), "never gets to handle a resource").asVacuous();
    return proof.restingOn(needs, contracts);
  }
}
