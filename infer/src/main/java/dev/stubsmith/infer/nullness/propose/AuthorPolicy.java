package dev.stubsmith.infer.nullness.propose;

import dev.stubsmith.infer.contracts.FieldExpression;
import dev.stubsmith.infer.nullness.flow.CallModel;
import dev.stubsmith.infer.nullness.flow.MethodNullness;
import dev.stubsmith.infer.nullness.flow.NullPremise;
import dev.stubsmith.infer.nullness.flow.Postcondition;
import dev.stubsmith.infer.nullness.flow.TrackedExpression;
import dev.stubsmith.infer.nullness.guard.ContractPolicy;
import dev.stubsmith.infer.nullness.guard.ContractProof;
import dev.stubsmith.infer.nullness.guard.ProofStrength;
import dev.stubsmith.infer.nullness.guard.ThrowingCalls;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.Collection;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * Null checks as an author reads them: a test holds until the expression is assigned, whatever is
 * called in between, and a getter gives the same result twice. This is unsound, and serves only to
 * tell which uses of a value were meant to be guarded.
 */
record AuthorPolicy(ThrowingCalls throwing) implements ContractPolicy {
  @Override
  public boolean mayHaveContracts(MethodInfo method) {
    return !method.isSynthetic();
  }

  @Override
  public boolean isCandidate(MethodInfo method, FieldExpression expression) {
    boolean onThis = expression.argument() == 0 && !method.isStatic();
    return expression.fields().size()
        == (onThis || expression.argument() == FieldExpression.STATIC ? 1 : 0);
  }

  @Override
  public ProofStrength strength(
      MethodNullness run,
      FieldExpression expression,
      Set<NullPremise> premises,
      Function<MethodInfo, Map<Postcondition, ContractProof>> contracts) {
    boolean onParameter = expression.fields().isEmpty();
    for (NullPremise premise : premises) {
      boolean doubtful =
          premise instanceof NullPremise.ProducedBy produced
              ? onParameter || run.isNullConstant(produced.origin())
              : premise == NullPremise.RefinementState.ABSENT
                  || (premise == NullPremise.RefinementState.DEREFERENCED && !onParameter);
      if (doubtful) {
        return ProofStrength.NONE;
      }
    }
    return ProofStrength.CHECKED;
  }

  @Override
  public ProofStrength overridersKnown(MethodInfo method) {
    return ProofStrength.CHECKED;
  }

  @Override
  public CallModel calls(Function<MethodInfo, Map<Postcondition, ContractProof>> contracts) {
    return new CallModel() {
      @Override
      public Collection<Postcondition> postconditions(MethodInfo callee) {
        return contracts.apply(callee).keySet();
      }

      @Override
      public Set<NullPremise> survival(
          AbstractInsnNode call, TrackedExpression expression, boolean throwing) {
        return Set.of();
      }

      @Override
      public boolean mayChange(AbstractInsnNode call, TrackedExpression expression) {
        return false;
      }

      @Override
      public boolean isRepeatable(MethodInfo callee) {
        return true;
      }

      @Override
      public boolean isOptimistic() {
        return true;
      }

      @Override
      public boolean mayReturn(MethodInsnNode call) {
        return throwing.mayReturn(call);
      }

      @Override
      public boolean mayReturn(MethodInsnNode call, int argument, boolean value) {
        return throwing.mayReturn(call, argument, value);
      }
    };
  }
}
