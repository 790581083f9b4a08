package dev.stubsmith.infer.nullness.contract;

import dev.stubsmith.infer.contracts.FieldExpression;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.nullness.contract.PreconditionProver.PreconditionProof;
import dev.stubsmith.infer.nullness.contract.RefinementUses.NonNullDemand;
import dev.stubsmith.infer.nullness.flow.MethodNullness;
import dev.stubsmith.infer.nullness.flow.NullPremise;
import dev.stubsmith.infer.nullness.flow.NullnessStore;
import dev.stubsmith.infer.nullness.flow.Postcondition;
import dev.stubsmith.infer.nullness.flow.TrackedExpression;
import dev.stubsmith.infer.nullness.guard.ContractProof;
import dev.stubsmith.infer.nullness.guard.ProofStrength;
import dev.stubsmith.infer.nullness.initialization.ReceiverState;
import dev.stubsmith.infer.nullness.model.NullSlot;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import org.objectweb.asm.Type;

/**
 * The contracts worth writing, of all that hold: the null guards, those that remove a warning in
 * the inputs, and all that these rest on. A method that happens to assign a field gets none for
 * that.
 */
final class ContractSelection {
  private final CheckerKnowledge known;
  private final ContractSolution solution;
  final Set<Postcondition> postconditions = new LinkedHashSet<>();
  final Set<FieldOnEntry> preconditions = new LinkedHashSet<>();
  final Set<MethodInfo> pure = new LinkedHashSet<>();
  final Set<FieldInfo> monotonic = new HashSet<>();
  final Set<MethodInfo> libraryResults = new LinkedHashSet<>();
  final Map<MethodInfo, ReceiverState> receivers;

  ContractSelection(CheckerKnowledge known, ContractSolution solution) {
    this.known = known;
    this.solution = solution;
    receivers = solution.receivers().states();
    receivers.values().forEach(state -> want(state.call().method(), state.premises()));
    for (NonNullDemand demand : solution.uses().demands()) {
      wantLibraryResults(demand);
      if (isMet(demand)) {
        want(demand.run().method(), demand.premises());
      }
    }
    solution.runs().forEach(this::wantFieldsSetByHelpers);
    for (MethodInfo method : known.context().program().inputMethods()) {
      solution
          .postconditionsOf(method)
          .forEach(
              (postcondition, proof) -> {
                if (isGuard(postcondition, proof)) {
                  want(postcondition);
                }
              });
    }
    for (MethodInfo method : known.pure().proved()) {
      if (method.owner().isInput()
          && known.qualifiers().of(NullSlot.MethodSlot.resultOf(method)).allowsNull()) {
        pure.add(method);
      }
    }
    pure.removeIf(
        method ->
            !known.pure().proved().contains(method)
                || solution.misuseOfPurity(method) != null
                // The checker wants the target of a method reference to be annotated as well.
                || known.context().overrides().inputOverriders(method).stream()
                    .anyMatch(overrider -> overrider.owner().isLambda()));
  }

  /**
   * A library's {@code T notNull(T)} would otherwise return a nullable value for a nullable
   * argument.
   */
  private void wantLibraryResults(NonNullDemand demand) {
    for (NullPremise premise : demand.premises()) {
      if (premise instanceof NullPremise.ProducedBy produced
          && known.slots().source(demand.run().flow(), produced.origin())
              instanceof NullSlot.MethodSlot result
          && known.isGuardedResult(result)) {
        libraryResults.add(result.method());
      }
    }
  }

  /** Whether the checker will accept a demand, given the contracts that hold. */
  private boolean isMet(NonNullDemand demand) {
    MethodFlow flow = demand.run().flow();
    return solution.misuseAmong(demand.premises()) == null
        && demand.premises().stream()
            .allMatch(
                premise -> {
                  if (premise instanceof NullPremise.ProducedBy produced) {
                    NullSlot source = known.slots().source(flow, produced.origin());
                    return source != null && !known.qualifiers().mayBeNull(source);
                  }
                  return !(premise instanceof NullPremise.OnEntry entry)
                      || solution
                          .preconditions()
                          .containsKey(new FieldOnEntry(flow.method(), entry.field()));
                });
  }

  private void wantFieldsSetByHelpers(MethodNullness run) {
    NullnessStore exit =
        run.method().name().startsWith("<") ? run.atExit(Postcondition.ExitCondition.ALWAYS) : null;
    for (FieldInfo field : run.method().owner().fields()) {
      Set<NullPremise> premises =
          exit == null ? null : exit.get(TrackedExpression.FieldRead.own(field));
      if (premises != null
          && !known.qualifiers().of(field).allowsNull()
          && !premises.contains(NullPremise.RefinementState.ABSENT)) {
        want(run.method(), premises);
      }
    }
  }

  /** Whether the method itself tests a nullable expression, and is proved to establish it. */
  private boolean isGuard(Postcondition postcondition, ContractProof proof) {
    FieldExpression expression = postcondition.expression();
    MethodInfo method = postcondition.method();
    NullSlot slot =
        postcondition.isAboutParameter()
            ? new NullSlot.MethodSlot(method, expression.argument())
            : new NullSlot.FieldSlot(expression.fields().get(expression.fields().size() - 1));
    // A method that returns something else, after a test, is called for that result.
    boolean forItsTest =
        postcondition.when() != Postcondition.ExitCondition.ALWAYS
            || method.returnType().getSort() == Type.VOID
            || method.returnType().equals(slot.type());
    return proof.strength() == ProofStrength.PROVED
        && forItsTest
        && known.qualifiers().of(slot).allowsNull()
        && !method.name().equals("equals")
        && proof.premises().stream()
            .anyMatch(
                premise ->
                    premise instanceof NullPremise.EstablishedAt at
                        && MethodNullness.isTest(method.body().instructions.get(at.index())));
  }

  private void want(MethodInfo user, Set<NullPremise> premises) {
    for (NullPremise premise : premises) {
      if (premise instanceof NullPremise.EnsuredBy ensured) {
        want(ensured.postcondition());
      } else if (premise instanceof NullPremise.RepeatedCall repeated) {
        pure.add(repeated.method());
      } else if (premise instanceof NullPremise.StaysNonNull stays
          && solution.uses().misuse(premise) == null) {
        monotonic.add(stays.field());
      } else if (premise instanceof NullPremise.OnEntry entry) {
        FieldOnEntry precondition = new FieldOnEntry(user, entry.field());
        PreconditionProof proof = solution.preconditions().get(precondition);
        if (proof != null && preconditions.add(precondition)) {
          proof.calls().forEach(call -> want(call.run().method(), call.premises()));
        }
      }
    }
  }

  private void want(Postcondition postcondition) {
    ContractProof proof = solution.postconditionsOf(postcondition.method()).get(postcondition);
    if (proof != null
        && !proof.equals(ContractProof.DECLARED)
        && solution.misuse(postcondition) == null
        && postconditions.add(postcondition)) {
      want(postcondition.method(), proof.premises());
    }
  }
}
