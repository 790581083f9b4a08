package dev.stubsmith.infer.nullness.guard;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.contracts.FieldExpression;
import dev.stubsmith.infer.fact.Reason;
import dev.stubsmith.infer.flow.EvidenceChain;
import dev.stubsmith.infer.nullness.flow.MethodNullness;
import dev.stubsmith.infer.nullness.flow.Postcondition;
import dev.stubsmith.infer.nullness.flow.Postcondition.ExitCondition;
import dev.stubsmith.infer.nullness.guard.NullArgumentEvaluator.NullArgumentOutcome;
import dev.stubsmith.infer.nullness.model.ContractAnnotations;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/**
 * What is proved of a library method's parameters: that it rejects, reports or tolerates a null.
 * Thread-safe.
 */
public final class LibraryGuards {
  private final NullArgumentEvaluator evaluator;
  private final ContractAnnotations annotations;
  private final Map<MethodInfo, Map<Postcondition, ContractProof>> known =
      new ConcurrentHashMap<>();

  public LibraryGuards(AnalysisContext context) {
    evaluator = new NullArgumentEvaluator(context);
    annotations = new ContractAnnotations(context);
  }

  /** The postconditions that the method declares, and those that its code is proved to have. */
  public Map<Postcondition, ContractProof> postconditions(MethodInfo method) {
    return known.computeIfAbsent(method, this::find);
  }

  private Map<Postcondition, ContractProof> find(MethodInfo method) {
    Map<Postcondition, ContractProof> found = new LinkedHashMap<>();
    annotations
        .postconditions(method)
        .forEach(declared -> found.put(declared, ContractProof.DECLARED));
    // The annotated JDK has the JDK's guards already.
    if (method.isConstructor() || (method.owner().origin().isJdk() && found.isEmpty())) {
      return found;
    }
    boolean declaresAny = !found.isEmpty();
    List<Type> types = method.argumentTypes();
    for (int argument = method.argumentOf(1); argument < types.size(); argument++) {
      ExitCondition when =
          MethodNullness.isReference(types.get(argument)) ? guardOn(method, argument) : null;
      Postcondition proved =
          when == null
              ? null
              : new Postcondition(method, when, new FieldExpression(argument, List.of()));
      if (proved != null && (!declaresAny || found.containsKey(proved))) {
        found.put(
            proved, new ContractProof(ProofStrength.PROVED, Set.of(), List.of(), declaresAny));
      }
    }
    return found;
  }

  /** The returns that a null argument rules out, if the method tests for it. */
  public @Nullable ExitCondition guardOn(MethodInfo method, int argument) {
    NullArgumentOutcome outcome = evaluator.givenNull(method, argument);
    if (outcome.test() == null) {
      return null;
    }
    if (!outcome.mayReturn()) {
      return ExitCondition.ALWAYS;
    }
    return outcome.result() != null && method.returnType().getSort() == Type.BOOLEAN
        ? ExitCondition.of(outcome.result() == 0)
        : null;
  }

  /** Whether the method tests for a null argument and then just returns, and not a null. */
  public boolean tolerates(MethodInfo method, int argument) {
    if (method.owner().origin().isJdk()) {
      return false;
    }
    NullArgumentOutcome outcome = evaluator.givenNull(method, argument);
    return outcome.test() != null && outcome.harmless() && outcome.mayReturn();
  }

  /** The way to the method's test of an argument, for one that it guards or tolerates. */
  public Reason reason(MethodInfo method, int argument, String conclusion) {
    EvidenceChain test = Objects.requireNonNull(evaluator.givenNull(method, argument).test());
    return Reason.of(conclusion + ": " + test.summary(), test.steps());
  }
}
