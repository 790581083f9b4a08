package dev.stubsmith.infer.nullness.guard;

import dev.stubsmith.infer.contracts.FieldExpression;
import dev.stubsmith.infer.nullness.flow.CallModel;
import dev.stubsmith.infer.nullness.flow.MethodNullness;
import dev.stubsmith.infer.nullness.flow.NullPremise;
import dev.stubsmith.infer.nullness.flow.Postcondition;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/**
 * The rules by which {@link PostconditionEquations} find postconditions: a checker's, or an
 * author's.
 */
public interface ContractPolicy {
  /** Whether an input method may have a postcondition at all. */
  boolean mayHaveContracts(MethodInfo method);

  /** Whether the method's contract may speak of the expression. */
  boolean isCandidate(MethodInfo method, FieldExpression expression);

  /** The model of calls, given each callee's postconditions. */
  CallModel calls(Function<MethodInfo, Map<Postcondition, ContractProof>> contracts);

  /** How sure an expression is at a method's exit, given its premises there. */
  ProofStrength strength(
      MethodNullness run,
      FieldExpression expression,
      Set<NullPremise> premises,
      Function<MethodInfo, Map<Postcondition, ContractProof>> contracts);

  /**
   * How sure it is that the overriders among the inputs are all that will have the method's
   * contract.
   */
  ProofStrength overridersKnown(MethodInfo method);
}
