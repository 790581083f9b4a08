package dev.stubsmith.infer.ownership.prove;

import dev.stubsmith.infer.contracts.DeclaredAnnotation;
import dev.stubsmith.infer.contracts.TrustPolicy;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.ownership.model.MethodGoal;
import dev.stubsmith.infer.ownership.model.MethodGoal.AnnotationGoal;
import dev.stubsmith.infer.ownership.model.OwnershipClaim;
import dev.stubsmith.infer.ownership.model.OwnershipContext;
import dev.stubsmith.infer.ownership.model.OwnershipProof;
import dev.stubsmith.infer.ownership.model.OwnershipProof.Status;
import dev.stubsmith.infer.ownership.model.ResultHolders;
import dev.stubsmith.infer.ownership.track.TypestateTracker;
import dev.stubsmith.infer.program.CallTargets;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One attempt to prove a goal from one body. It collects the callees' goals and the contracts that
 * the proof rests on.
 */
final class ProofBuilder {
  private final OwnershipContext model;
  private final MethodFlow flow;
  private final MethodGoal goal;
  private final Function<MethodGoal, OwnershipProof> others;
  private final Set<OwnershipClaim> needs = new LinkedHashSet<>();
  private final Set<String> contracts = new LinkedHashSet<>();
  private @Nullable OwnershipProof witness;
  private @Nullable OwnershipProof flaw;

  ProofBuilder(
      OwnershipContext model,
      MethodFlow flow,
      MethodGoal goal,
      Function<MethodGoal, OwnershipProof> others) {
    this.goal = goal;
    this.model = model;
    this.flow = flow;
    this.others = others;
  }

  OwnershipContext model() {
    return model;
  }

  MethodFlow flow() {
    return flow;
  }

  /** Another attempt on the same body. */
  ProofBuilder again() {
    return new ProofBuilder(model, flow, goal, others);
  }

  /** What a call may rely on: a contract if there is one, or else the callee's code. */
  OwnershipProof ask(MethodGoal goal) {
    MethodInfo method = goal.method();
    if (goal instanceof AnnotationGoal stated && isCovered(stated)) {
      Set<Integer> holders = method.isStatic() ? Set.of() : Set.of(0);
      return OwnershipProof.of(Status.HOLDS, method.step(0, "says so in its contract"))
          .restingOn(List.of(), List.of(method.toString()))
          .with(
              goal instanceof MethodGoal.NotOwningResult
                  ? new ResultHolders(Set.of(), holders, Set.of(), true)
                  : ResultHolders.NONE);
    }
    return others.apply(goal);
  }

  private boolean isCovered(AnnotationGoal goal) {
    MethodInfo method = goal.method();
    DeclaredAnnotation declared = model.stating(goal);
    return declared != null
        && (TrustPolicy.trustsOverImplementations(method)
            || model.context().dispatch().implementations(method) instanceof CallTargets.Unknown);
  }

  /** Whether the goal holds for a reason that the checker can follow; if so, it is relied on. */
  boolean relyIfHolds(MethodGoal goal) {
    OwnershipProof proof = ask(goal);
    if (!proof.holds() || proof.vacuous()) {
      return false;
    }
    rely(goal, proof);
    return true;
  }

  void rely(MethodGoal goal, OwnershipProof proof) {
    needs.add(goal);
    contracts.addAll(proof.contracts());
  }

  void need(OwnershipClaim promise) {
    needs.add(promise);
  }

  void trust(Collection<String> more) {
    contracts.addAll(more);
  }

  /** Notes what makes the promise true. The first note is the one shown. */
  void witness(int index, String action, @Nullable MethodGoal next) {
    if (witness == null) {
      witness = OwnershipProof.of(Status.HOLDS, flow.step(index, action), next);
    }
  }

  /** Notes what stands against the promise. The first of the worst is the one shown. */
  void flaw(Status status, int index, String action, @Nullable MethodGoal next) {
    flaw(OwnershipProof.of(status, flow.step(index, action), next));
  }

  void flaw(OwnershipProof found) {
    if (flaw == null || found.status().isWorseThan(flaw.status())) {
      flaw = found;
    }
  }

  /**
   * Notes a step that is true, but that the checker cannot follow. That matters only where it
   * checks the goal, and Stubsmith's checker can be told to trust the proof.
   */
  void beyondChecker(int index, String action) {
    if (!OwnershipContext.isChecked(flow.method().owner())
        || !(goal instanceof MethodGoal.CallsMethod || goal instanceof MethodGoal.ClearsField)) {
      return;
    }
    if (model.isNative()) {
      needs.add(new MethodGoal.HoldsInBody(goal));
    } else {
      flaw(Status.UNVERIFIABLE, index, action, null);
    }
  }

  boolean isBroken() {
    return flaw != null && flaw.status() == Status.BROKEN;
  }

  <S> void walk(OptionalInt origin, S start, TypestateTracker.Typestate<S> rules) {
    if (!TypestateTracker.run(model, flow, origin, start, rules)) {
      flaw(Status.UNPROVED, 0, "has too many paths to follow", null);
    }
  }

  OwnershipProof conclude() {
    if (flaw != null) {
      return flaw.isTrue() ? flaw.restingOn(needs, contracts) : flaw;
    }
    OwnershipProof proof =
        witness != null
            ? witness
            : OwnershipProof.of(Status.HOLDS, flow.method(), "never gets to handle a resource")
                .asVacuous();
    return proof.restingOn(needs, contracts);
  }
}
