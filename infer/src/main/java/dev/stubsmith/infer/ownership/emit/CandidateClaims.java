package dev.stubsmith.infer.ownership.emit;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.flow.StaticTypes;
import dev.stubsmith.infer.ownership.model.ContainerModels;
import dev.stubsmith.infer.ownership.model.MethodGoal;
import dev.stubsmith.infer.ownership.model.MethodGoal.AliasedResult;
import dev.stubsmith.infer.ownership.model.MethodGoal.AnnotationGoal;
import dev.stubsmith.infer.ownership.model.MethodGoal.CallsMethod;
import dev.stubsmith.infer.ownership.model.MethodGoal.NotOwningResult;
import dev.stubsmith.infer.ownership.model.OwnershipClaim;
import dev.stubsmith.infer.ownership.model.OwnershipContext;
import dev.stubsmith.infer.ownership.model.OwnershipProof;
import dev.stubsmith.infer.ownership.model.ResourceExpression;
import dev.stubsmith.infer.ownership.model.ResourceTypes;
import dev.stubsmith.infer.ownership.model.TypeVariableUses;
import dev.stubsmith.infer.ownership.prove.MustCallAliasProver;
import dev.stubsmith.infer.ownership.prove.ProofTable;
import dev.stubsmith.infer.ownership.track.ExceptionEdges;
import dev.stubsmith.infer.program.ClassOrigin;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.semantics.RequiredCall;
import java.util.ArrayList;
import java.util.List;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** The ownership claims that could matter to the checker, and the proved ones among them. */
public final class CandidateClaims {
  private final OwnershipContext model;
  private final ProofTable proofs;
  private final ResourceTypes resources;

  public CandidateClaims(OwnershipContext model, ProofTable proofs) {
    this.model = model;
    this.proofs = proofs;
    this.resources = model.resources();
  }

  public List<OwnershipClaim> worthSaying() {
    AnalysisContext context = model.context();
    List<AnnotationGoal> goals = context.collect(context.subjects(), this::of);
    proofs.prepare(goals);
    List<OwnershipClaim> promises = new ArrayList<>(proofs.upheld());
    for (AnnotationGoal goal : goals) {
      if (isWorthSaying(goal)) {
        promises.add(goal);
        if (goal instanceof CallsMethod calls
            && calls.subject().field() == null
            && !calls.subject().elements()
            && ExceptionEdges.declaresAny(goal.method())) {
          promises.add(calls.when(true));
        }
      }
    }
    return promises;
  }

  private boolean isWorthSaying(AnnotationGoal goal) {
    OwnershipProof proof = proofs.of(goal);
    return proof.holds()
        && !proof.vacuous()
        && (!(goal instanceof NotOwningResult) || proof.holding().lent());
  }

  /** The goals that suit the method's types. */
  List<AnnotationGoal> of(MethodInfo method) {
    if (method.isSynthetic()) {
      return List.of();
    }
    List<AnnotationGoal> goals = new ArrayList<>();
    if (mayLend(method)) {
      goals.add(new NotOwningResult(method));
    }
    List<Type> types = method.argumentTypes();
    for (int argument = method.argumentOf(1); argument < types.size(); argument++) {
      if (types.get(argument).getSort() == Type.OBJECT) {
        addForParameter(method, argument, goals);
      }
    }
    if (method.has(Opcodes.ACC_VARARGS) && !method.isConstructor()) {
      ResourceExpression each = ResourceExpression.of(types.size() - 1).eachElement();
      toCall(StaticTypes.component(types.get(types.size() - 1)))
          .forEach(name -> goals.add(new CallsMethod(method, each, name, false)));
    }
    // People annotate a private helper too, though only its callers need that.
    boolean isHelper =
        model.proposes()
            && OwnershipContext.isChecked(method.owner())
            && !method.isStatic()
            && !method.isConstructor();
    if ((method.isVirtual() || isHelper) && method.owner().origin() != ClassOrigin.JDK) {
      addForReceiver(method, goals);
    }
    if (!goals.isEmpty() && method.owner().canonicalName() == null) {
      return List.of();
    }
    goals.removeIf(goal -> !method.owner().isInput() && model.stating(goal) != null);
    return goals;
  }

  private boolean mayLend(MethodInfo method) {
    ContainerModels containers = model.containers();
    if (method.isConstructor()
        || (containers.access(method) != null && !containers.alwaysLends(method))) {
      return false;
    }
    return !resources.ofResult(method).isEmpty()
        || (TypeVariableUses.isResult(method)
            && (servesAnyElement(method) || model.isCalledWith(method, model::yieldsResource)));
  }

  private void addForParameter(MethodInfo method, int argument, List<AnnotationGoal> goals) {
    List<String> names = resources.ofArgument(method, argument);
    boolean generic = names.isEmpty() && TypeVariableUses.isArgument(method, argument);
    boolean getsResource =
        !names.isEmpty()
            || (generic
                && model.isCalledWith(
                    method,
                    (flow, index) -> resources.mayBeResource(flow, flow.operand(index, argument))));
    AliasedResult wraps = new AliasedResult(method, argument);
    if (getsResource && MustCallAliasProver.isPossible(model, wraps)) {
      goals.add(wraps);
    }
    if (getsResource || (generic && servesAnyElement(method))) {
      goals.add(new MethodGoal.OwningParameter(method, argument));
    }
    if (names.isEmpty() && resources.isAutoCloseable(method.argumentTypes().get(argument))) {
      names = List.of("close");
    }
    for (String name : method.isConstructor() ? List.<String>of() : names) {
      goals.add(new CallsMethod(method, ResourceExpression.of(argument), name, false));
    }
  }

  private List<String> toCall(Type element) {
    return resources.of(element).isEmpty() && resources.isAutoCloseable(element)
        ? List.of("close")
        : resources.of(element);
  }

  private void addForReceiver(MethodInfo method, List<AnnotationGoal> goals) {
    List<String> names = resources.of(method.owner());
    for (String name : names) {
      if (method.isVirtual() && !RequiredCall.isMetBy(name, method.name())) {
        goals.add(new CallsMethod(method, ResourceExpression.RECEIVER, name, false));
      }
    }
    for (FieldInfo field : names.isEmpty() ? List.<FieldInfo>of() : method.owner().fields()) {
      if (model.owningFields().contains(field) && !model.contents(field).elements()) {
        goals.addAll(model.closing(method, field, false));
      }
    }
  }

  /**
   * The inputs' generic containers are annotated for clients yet to come. Not so where the JDK's
   * are overridable: every user's subclass would have to repeat the annotation.
   */
  private static boolean servesAnyElement(MethodInfo method) {
    return OwnershipContext.isChecked(method.owner())
        || (method.owner().isInput() && !method.isOverridable());
  }
}
