package dev.stubsmith.infer.nullness.contract;

import dev.stubsmith.infer.contracts.AnnotationSource;
import dev.stubsmith.infer.contracts.FieldExpression;
import dev.stubsmith.infer.fact.Fact;
import dev.stubsmith.infer.fact.Obstacle;
import dev.stubsmith.infer.fact.Reason;
import dev.stubsmith.infer.fact.Verdict;
import dev.stubsmith.infer.fact.Verdict.VerdictKind;
import dev.stubsmith.infer.flow.EvidenceChain;
import dev.stubsmith.infer.nullness.flow.NullPremise;
import dev.stubsmith.infer.nullness.flow.Postcondition;
import dev.stubsmith.infer.nullness.guard.ContractProof;
import dev.stubsmith.infer.nullness.initialization.ReceiverState;
import dev.stubsmith.infer.nullness.model.ContractAnnotations;
import dev.stubsmith.infer.nullness.model.NullQualifier;
import dev.stubsmith.infer.nullness.model.NullSlot;
import dev.stubsmith.infer.nullness.purity.PureMethods;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.claim.Target;
import dev.stubsmith.stubs.semantics.KnownAnnotation;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.objectweb.asm.Type;

/**
 * The contracts of a program: their facts, the reasons for those withheld, and verdicts on written
 * ones.
 */
public final class NullContracts {
  private final CheckerKnowledge known;
  private final ContractAnnotations annotations;
  private final ContractSolution solution;
  private final ContractSelection selection;
  private final List<Fact> facts;

  public NullContracts(CheckerKnowledge known) {
    this.known = known;
    annotations = new ContractAnnotations(known.context());
    solution = new ContractSolution(known);
    selection = new ContractSelection(known, solution);
    facts = ContractFacts.of(known, solution, selection);
  }

  public List<Fact> facts() {
    return facts;
  }

  /** Whether some use of a field is accepted only if the field is monotonic. */
  public boolean reliesOnMonotonic(FieldInfo field) {
    return selection.monotonic.contains(field);
  }

  public List<Obstacle> obstacles(MethodInfo method) {
    List<Obstacle> found = new ArrayList<>();
    if (known.qualifiers().of(NullSlot.MethodSlot.resultOf(method)).allowsNull()
        && !selection.pure.contains(method)
        && known.writes().writesNothing(method)) {
      Verdict verdict = judgePurity(method);
      found.add(
          new Obstacle(
              "@Pure",
              verdict.outcome() == VerdictKind.HOLDS
                  ? Reason.of("a lambda or method reference implements it")
                  : verdict.reason()));
    }
    for (Postcondition postcondition : solution.postconditionsOf(method).keySet()) {
      EvidenceChain misuse = solution.misuse(postcondition);
      if (misuse != null) {
        found.add(
            new Obstacle(
                ContractAnnotations.ensures(
                        method, postcondition.when(), List.of(postcondition.expression()))
                    .annotation()
                    .toString(),
                misuse.reason()));
      }
    }
    solution
        .receivers()
        .obstacle(method)
        .ifPresent(reason -> found.add(new Obstacle("@UnderInitialization", reason)));
    return found;
  }

  /**
   * The verdict on a claim about a method; empty if it is no contract, or is the checker's to
   * verify.
   */
  public Optional<Verdict> judge(MethodInfo method, Claim claim) {
    Annotation annotation = claim.annotation();
    if (PureMethods.saysDeterministic(annotation)) {
      return method.returnType().getSort() == Type.VOID
          ? Optional.empty()
          : Optional.of(judgePurity(method));
    }
    Optional<Verdict> verdict = Optional.empty();
    if (ContractAnnotations.conditionOf(annotation) != null) {
      // A checker verifies the method's body, but not what it makes of the postcondition elsewhere.
      for (Postcondition postcondition : annotations.postconditions(annotation, method)) {
        EvidenceChain misuse = solution.uses().misuse(new NullPremise.EnsuredBy(postcondition));
        if (misuse != null) {
          return Optional.of(new Verdict(VerdictKind.UNPROVED, misuse.reason()));
        }
      }
      verdict = Optional.of(judgePostconditions(method, annotation));
    } else if (KnownAnnotation.REQUIRES_NON_NULL.matches(annotation) && method.owner().isInput()) {
      ReceiverState state = selection.receivers.get(method);
      verdict =
          Optional.of(
              judgeEach(
                  method,
                  annotation,
                  "not every caller is known to establish",
                  expression ->
                      expression.fields().size() == 1
                          && (solution
                                  .preconditions()
                                  .containsKey(new FieldOnEntry(method, expression.fields().get(0)))
                              || (state != null
                                  && state.required().contains(expression.fields().get(0))))));
    } else if (ReceiverState.isStatedBy(annotation)
        && claim.target().equals(Target.RECEIVER)
        && method.owner().isInput()) {
      ReceiverState state = selection.receivers.get(method);
      verdict =
          Optional.of(
              state != null && state.claimOn(method).equals(claim)
                  ? new Verdict(VerdictKind.HOLDS, Reason.of("constructors call it in that state"))
                  : new Verdict(
                      VerdictKind.UNPROVED,
                      solution
                          .receivers()
                          .obstacle(method)
                          .orElse(Reason.of("constructors do not call it in that state"))));
    } else if (!method.owner().isInput()
        && !method.owner().origin().isJdk()
        && claim.target().equals(Target.RETURN)
        && annotation.equals(NullQualifier.NON_NULL.annotation())) {
      boolean proved = known.results().neverReturnsNull(method);
      return Optional.of(
          new Verdict(
              proved ? VerdictKind.HOLDS : VerdictKind.UNPROVED,
              Reason.of(
                  proved ? "it never returns null" : "it is not known never to return null")));
    } else if (!method.owner().isInput()
        && claim.target().kind() == Target.TargetKind.PARAMETER
        && claim.target().typePath().isEmpty()
        && annotation.equals(NullQualifier.NULLABLE.annotation())
        && !method.owner().origin().isJdk()) {
      boolean tolerates =
          known.libraries().tolerates(method, method.argumentOf(claim.target().parameter()));
      return Optional.of(
          new Verdict(
              tolerates ? VerdictKind.HOLDS : VerdictKind.UNPROVED,
              Reason.of(
                  tolerates
                      ? "it just returns for a null"
                      : "it is not known to just return for a null")));
    }
    boolean inSource =
        method.owner().isInput()
            && known.context().contracts().on(method).stream()
                .anyMatch(
                    declared ->
                        declared.source() == AnnotationSource.CLASS_FILE
                            && declared.annotation().equals(annotation));
    return verdict.filter(found -> found.outcome() == VerdictKind.HOLDS || !inSource);
  }

  private Verdict judgePurity(MethodInfo method) {
    Verdict verdict = known.pure().judge(method);
    EvidenceChain misuse =
        verdict.outcome() == VerdictKind.HOLDS ? solution.misuseOfPurity(method) : null;
    return misuse == null ? verdict : new Verdict(VerdictKind.UNPROVED, misuse.reason());
  }

  private Verdict judgePostconditions(MethodInfo method, Annotation annotation) {
    Postcondition.ExitCondition when =
        Objects.requireNonNull(ContractAnnotations.conditionOf(annotation));
    Map<Postcondition, ContractProof> proofs = solution.postconditionsOf(method);
    return judgeEach(
        method,
        annotation,
        "it may return without having established",
        expression ->
            Stream.of(when, Postcondition.ExitCondition.ALWAYS)
                .map(
                    condition ->
                        proofs.getOrDefault(
                            new Postcondition(method, condition, expression),
                            ContractProof.DECLARED))
                .anyMatch(proof -> !proof.equals(ContractProof.DECLARED)));
  }

  private Verdict judgeEach(
      MethodInfo method, Annotation contract, String failure, Predicate<FieldExpression> holds) {
    for (String text : ContractAnnotations.texts(contract)) {
      FieldExpression expression = FieldExpression.parse(text, method, known.context().hierarchy());
      if (expression == null || !holds.test(expression)) {
        return new Verdict(
            VerdictKind.UNPROVED,
            Reason.of(
                expression == null ? text + " names no field or parameter" : failure + " " + text));
      }
    }
    return new Verdict(VerdictKind.HOLDS, Reason.of("each of its expressions is established"));
  }

  /** Whether a contract on a method lists all that another of its kind does. */
  public boolean implies(MethodInfo method, Annotation promise, Annotation fact) {
    return promise.type().equals(fact.type())
        && ContractAnnotations.conditionOf(promise) == ContractAnnotations.conditionOf(fact)
        && !ContractAnnotations.texts(fact).isEmpty()
        && annotations
            .expressions(promise, method)
            .containsAll(annotations.expressions(fact, method));
  }
}
