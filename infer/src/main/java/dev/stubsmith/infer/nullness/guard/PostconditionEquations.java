package dev.stubsmith.infer.nullness.guard;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.contracts.FieldExpression;
import dev.stubsmith.infer.nullness.flow.MethodNullness;
import dev.stubsmith.infer.nullness.flow.NullPremise;
import dev.stubsmith.infer.nullness.flow.NullnessDataflow;
import dev.stubsmith.infer.nullness.flow.NullnessStore;
import dev.stubsmith.infer.nullness.flow.Postcondition;
import dev.stubsmith.infer.nullness.flow.Postcondition.ExitCondition;
import dev.stubsmith.infer.nullness.model.ContractAnnotations;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.solver.Equations;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/**
 * The equations for the inputs' postconditions: what a method's body and all its overriders
 * establish. They start from none and grow, so no postcondition rests on itself.
 */
public final class PostconditionEquations
    implements Equations<MethodInfo, Map<Postcondition, ContractProof>> {
  private final AnalysisContext context;
  private final ContractPolicy policy;
  private final LibraryGuards libraries;
  private final ThrowingCalls throwing;
  private final ContractAnnotations annotations;

  private PostconditionEquations(
      AnalysisContext context,
      ContractPolicy policy,
      LibraryGuards libraries,
      ThrowingCalls throwing) {
    this.context = context;
    this.policy = policy;
    this.libraries = libraries;
    this.throwing = throwing;
    this.annotations = new ContractAnnotations(context);
  }

  /** Solves the equations, and returns the postconditions of any method, also a library's. */
  public static Function<MethodInfo, Map<Postcondition, ContractProof>> solve(
      AnalysisContext context,
      ContractPolicy policy,
      LibraryGuards libraries,
      ThrowingCalls throwing) {
    PostconditionEquations equations =
        new PostconditionEquations(context, policy, libraries, throwing);
    List<MethodInfo> roots =
        context.collect(
            context.program().inputMethods(),
            method ->
                policy.mayHaveContracts(method)
                        || !equations.annotations.postconditions(method).isEmpty()
                    ? List.of(method)
                    : List.<MethodInfo>of());
    equations.solved.addAll(roots);
    return equations.lookUp(context.solve(equations, roots)::get);
  }

  private final Set<MethodInfo> solved = new HashSet<>();

  private Function<MethodInfo, Map<Postcondition, ContractProof>> lookUp(
      Function<MethodInfo, Map<Postcondition, ContractProof>> values) {
    return method ->
        solved.contains(method)
            ? values.apply(method)
            : method.owner().isInput() ? Map.of() : libraries.postconditions(method);
  }

  @Override
  public Map<Postcondition, ContractProof> initial(MethodInfo method) {
    return Map.of();
  }

  @Override
  public Map<Postcondition, ContractProof> evaluate(
      MethodInfo method, Function<MethodInfo, Map<Postcondition, ContractProof>> others) {
    Function<MethodInfo, Map<Postcondition, ContractProof>> contracts = lookUp(others);
    Map<Postcondition, ContractProof> found =
        method.isAbstract() ? null : ofBody(method, contracts);
    for (MethodInfo overrider : context.overrides().inputOverriders(method)) {
      if (found == null || !found.isEmpty()) {
        found = sharedWith(method, found, overrider, contracts.apply(overrider));
      }
    }
    ProofStrength closed =
        found == null || found.isEmpty() ? ProofStrength.NONE : policy.overridersKnown(method);
    Map<Postcondition, ContractProof> result = new LinkedHashMap<>();
    annotations
        .postconditions(method)
        .forEach(declared -> result.put(declared, ContractProof.DECLARED));
    // A method has one list of each kind, and a person's is not ours to extend.
    Set<ExitCondition> taken =
        annotations.seenOn(method).stream()
            .flatMap(seen -> Stream.ofNullable(ContractAnnotations.conditionOf(seen)))
            .collect(Collectors.toSet());
    if (found != null && closed != ProofStrength.NONE) {
      found.forEach(
          (postcondition, proof) -> {
            boolean declared = result.containsKey(postcondition);
            if (declared || !taken.contains(postcondition.when())) {
              result.put(
                  postcondition,
                  new ContractProof(
                      proof.strength().min(closed), proof.premises(), proof.guards(), declared));
            }
          });
    }
    return result;
  }

  private Map<Postcondition, ContractProof> ofBody(
      MethodInfo method, Function<MethodInfo, Map<Postcondition, ContractProof>> contracts) {
    Map<Postcondition, ContractProof> found = new LinkedHashMap<>();
    MethodNullness run = NullnessDataflow.run(context, method, policy.calls(contracts), List.of());
    if (run == null) {
      return found;
    }
    for (ExitCondition when :
        method.returnType().getSort() == Type.BOOLEAN
            ? List.of(ExitCondition.values())
            : List.of(ExitCondition.ALWAYS)) {
      NullnessStore exit = run.atExit(when);
      if (exit == null) {
        continue;
      }
      exit.entries()
          .forEach(
              (tracked, premises) -> {
                FieldExpression expression = run.inContract(tracked);
                if (expression != null
                    && policy.isCandidate(method, expression)
                    && !found.containsKey(
                        new Postcondition(method, ExitCondition.ALWAYS, expression))) {
                  ProofStrength strength = policy.strength(run, expression, premises, contracts);
                  if (strength != ProofStrength.NONE) {
                    found.put(
                        new Postcondition(method, when, expression),
                        new ContractProof(strength, premises, throwing.claimsFor(run), false));
                  }
                }
              });
    }
    return found;
  }

  /** The postconditions found so far that an overrider has too; null stands for all. */
  private Map<Postcondition, ContractProof> sharedWith(
      MethodInfo method,
      @Nullable Map<Postcondition, ContractProof> found,
      MethodInfo overrider,
      Map<Postcondition, ContractProof> theirs) {
    Map<Postcondition, ContractProof> shared = new LinkedHashMap<>();
    theirs.forEach(
        (promise, proof) -> {
          Postcondition own = promise.on(method);
          ContractProof before =
              found == null
                  ? new ContractProof(ProofStrength.PROVED, Set.of(), List.of(), false)
                  : found.get(own);
          if (before != null
              && policy.isCandidate(method, own.expression())
              && meansTheSame(own, overrider)) {
            shared.put(own, before.and(new NullPremise.EnsuredBy(promise), proof.strength()));
          }
        });
    return shared;
  }

  /**
   * An overrider inherits the text, in which a subclass's field of the same name would take over.
   */
  private boolean meansTheSame(Postcondition promise, MethodInfo overrider) {
    String text = promise.expression().text(promise.method());
    return promise
            .expression()
            .equals(FieldExpression.parse(text, promise.method(), context.hierarchy()))
        && promise.expression().equals(FieldExpression.parse(text, overrider, context.hierarchy()));
  }

  @Override
  public Map<Postcondition, ContractProof> unknown(MethodInfo method) {
    return Map.of();
  }

  @Override
  public boolean isFinal(Map<Postcondition, ContractProof> value) {
    return false;
  }
}
