package dev.stubsmith.infer.nullness.contract;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.flow.EvidenceChain;
import dev.stubsmith.infer.nullness.contract.PreconditionProver.PreconditionProof;
import dev.stubsmith.infer.nullness.contract.RefinementUses.NonNullDemand;
import dev.stubsmith.infer.nullness.flow.CallModel;
import dev.stubsmith.infer.nullness.flow.MethodNullness;
import dev.stubsmith.infer.nullness.flow.NullPremise;
import dev.stubsmith.infer.nullness.flow.NullnessDataflow;
import dev.stubsmith.infer.nullness.flow.Postcondition;
import dev.stubsmith.infer.nullness.flow.TrackedExpression;
import dev.stubsmith.infer.nullness.guard.ContractProof;
import dev.stubsmith.infer.nullness.guard.PostconditionEquations;
import dev.stubsmith.infer.nullness.guard.ProofStrength;
import dev.stubsmith.infer.nullness.initialization.ReceiverStateSolver;
import dev.stubsmith.infer.nullness.model.ContractAnnotations;
import dev.stubsmith.infer.nullness.model.NullSlot;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.semantics.KnownAnnotation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.AbstractInsnNode;

/** All the contracts that hold, and which of them a checker would misuse. */
final class ContractSolution {
  private final CheckerKnowledge known;
  private final CheckerPolicy policy;
  private final PreconditionProver prover;
  private final Function<MethodInfo, Map<Postcondition, ContractProof>> postconditions;
  private final CallModel calls;
  private final Map<MethodInfo, Optional<MethodNullness>> runs = new ConcurrentHashMap<>();
  private final List<MethodNullness> relevant;
  private final RefinementUses uses;
  private final Map<Postcondition, EvidenceChain> withheld = new HashMap<>();
  private final Map<FieldOnEntry, PreconditionProof> preconditions;
  private final ReceiverStateSolver receivers;

  ContractSolution(CheckerKnowledge known) {
    this.known = known;
    AnalysisContext context = known.context();
    policy = new CheckerPolicy(known);
    prover = new PreconditionProver(known);
    postconditions =
        PostconditionEquations.solve(context, policy, known.libraries(), known.throwing());
    calls = policy.calls(postconditions);
    relevant =
        context.collect(
            context.program().inputMethods(),
            method ->
                isRelevant(method)
                    ? Stream.ofNullable(run(method)).toList()
                    : List.<MethodNullness>of());
    uses = new RefinementUses(known, relevant);
    withholdMisused();
    List<FieldOnEntry> candidates = new ArrayList<>();
    for (MethodNullness run : relevant) {
      MethodInfo method = run.method();
      Objects.requireNonNull(run.storeBefore(0))
          .entries()
          .forEach(
              (expression, premises) -> {
                if (expression instanceof TrackedExpression.FieldRead read
                    && known.qualifiers().of(read.field()).allowsNull()
                    && prover.mayHavePreconditions(method)
                    && uses.misuse(new FieldOnEntry(method, read.field())) == null) {
                  candidates.add(new FieldOnEntry(method, read.field()));
                }
              });
    }
    // One that a person's list leaves out cannot be added to it.
    candidates.removeIf(
        candidate ->
            declaresPreconditions(candidate.method())
                && !new ContractAnnotations(context)
                    .preconditions(candidate.method())
                    .contains(candidate.expression()));
    preconditions = prover.prove(candidates, this::run, this::strength);
    receivers =
        new ReceiverStateSolver(
            context,
            known.qualifiers(),
            known.helpers(),
            this::run,
            method -> prover.mayHavePreconditions(method) && !declaresPreconditions(method),
            field -> known.results().isAssignedNonNull(field, true));
  }

  boolean declaresPreconditions(MethodInfo method) {
    return known.context().annotationsSeenOn(method).stream()
        .anyMatch(KnownAnnotation.REQUIRES_NON_NULL::matches);
  }

  /** Whether one of our annotations could change what the checker makes of the method. */
  private boolean isRelevant(MethodInfo method) {
    if (known.helpers().contains(method)
        || policy.touchesNullableField(method)
        || (policy.hasNullableField(method.owner()) && prover.mayHavePreconditions(method))) {
      return true;
    }
    Set<MethodInfo> called = new HashSet<>();
    for (AbstractInsnNode insn = method.body().instructions.getFirst();
        insn != null;
        insn = insn.getNext()) {
      MethodInfo callee = known.slots().callee(insn);
      if (callee == null || (callee.owner().origin().isJdk() && !callee.owner().isInput())) {
        continue;
      }
      boolean repeated = !called.add(callee) && known.pure().proved().contains(callee);
      if (repeated
          || known.helpers().contains(callee)
          || !calls.postconditions(callee).isEmpty()
          || known.qualifiers().of(NullSlot.MethodSlot.resultOf(callee)).allowsNull()
          || (!callee.owner().isInput()
              && IntStream.range(0, callee.argumentTypes().size())
                  .anyMatch(
                      argument -> known.isTolerant(new NullSlot.MethodSlot(callee, argument))))) {
        return true;
      }
    }
    return false;
  }

  private @Nullable MethodNullness run(MethodInfo method) {
    Optional<MethodNullness> run = runs.get(method);
    if (run == null) {
      boolean followsEntry =
          known.helpers().contains(method) || prover.mayHavePreconditions(method);
      run =
          Optional.ofNullable(
              NullnessDataflow.run(
                  known.context(),
                  method,
                  calls,
                  followsEntry ? prover.candidates(method) : Set.of()));
      runs.put(method, run);
    }
    return run.orElse(null);
  }

  /** Withholds each misused postcondition, and all that rest on one. */
  private void withholdMisused() {
    for (int count = -1; count != withheld.size(); ) {
      count = withheld.size();
      for (MethodInfo method : known.context().subjects()) {
        postconditions
            .apply(method)
            .forEach(
                (postcondition, proof) -> {
                  EvidenceChain misuse = uses.misuse(new NullPremise.EnsuredBy(postcondition));
                  misuse = misuse != null ? misuse : misuseAmong(proof.premises());
                  if (misuse != null && !proof.declared()) {
                    withheld.putIfAbsent(postcondition, misuse);
                  }
                });
      }
    }
  }

  /** A misuse of one of our annotations that some premises rest on. */
  @Nullable EvidenceChain misuseAmong(Set<NullPremise> premises) {
    for (NullPremise premise : premises) {
      EvidenceChain misuse =
          premise instanceof NullPremise.EnsuredBy ensured
              ? withheld.get(ensured.postcondition())
              : premise instanceof NullPremise.StaysNonNull ? uses.misuse(premise) : null;
      if (misuse != null) {
        return misuse;
      }
    }
    return null;
  }

  /** A misuse of a method's being pure, also by a call that names an overrider. */
  @Nullable EvidenceChain misuseOfPurity(MethodInfo method) {
    return Stream.concat(
            Stream.of(method), known.context().overrides().inputOverriders(method).stream())
        .flatMap(named -> Stream.ofNullable(uses.misuse(new NullPremise.RepeatedCall(named))))
        .findFirst()
        .orElse(null);
  }

  ProofStrength strength(NonNullDemand demand, Function<FieldInfo, ProofStrength> onEntry) {
    return misuseAmong(demand.premises()) != null
        ? ProofStrength.NONE
        : policy.strength(demand.run(), demand.premises(), postconditions, onEntry);
  }

  Map<Postcondition, ContractProof> postconditionsOf(MethodInfo method) {
    return postconditions.apply(method);
  }

  /** Where a checker would misuse a postcondition, or one that it rests on; null if nowhere. */
  @Nullable EvidenceChain misuse(Postcondition postcondition) {
    return withheld.get(postcondition);
  }

  Map<FieldOnEntry, PreconditionProof> preconditions() {
    return preconditions;
  }

  ReceiverStateSolver receivers() {
    return receivers;
  }

  RefinementUses uses() {
    return uses;
  }

  /** The dataflow of each method that an annotation could matter to. */
  List<MethodNullness> runs() {
    return relevant;
  }
}
