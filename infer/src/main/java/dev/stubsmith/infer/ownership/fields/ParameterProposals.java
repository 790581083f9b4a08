package dev.stubsmith.infer.ownership.fields;

import dev.stubsmith.infer.fact.EvidenceStep;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.flow.StaticTypes;
import dev.stubsmith.infer.flow.ValueOrigins;
import dev.stubsmith.infer.ownership.model.InstructionQueries;
import dev.stubsmith.infer.ownership.model.MethodGoal.AliasedResult;
import dev.stubsmith.infer.ownership.model.MethodGoal.OwningParameter;
import dev.stubsmith.infer.ownership.model.OwnershipClaim;
import dev.stubsmith.infer.ownership.model.OwnershipClaim.OwningField;
import dev.stubsmith.infer.ownership.model.OwnershipContext;
import dev.stubsmith.infer.ownership.model.OwnershipProof;
import dev.stubsmith.infer.ownership.model.OwnershipProof.Status;
import dev.stubsmith.infer.ownership.model.ResourceExpression;
import dev.stubsmith.infer.ownership.prove.MustCallAliasProver;
import dev.stubsmith.infer.ownership.prove.ProofTable;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;

/**
 * The proposal that a parameter is {@code @Owning} because its method closes it, or gives it to an
 * owner, on some path. Only Stubsmith's checker verifies such an annotation from a stub.
 */
record ParameterProposals(OwnershipContext model, ProofTable proofs) {
  /** One proposal is evidence for its callers' parameters, so this goes in rounds. */
  void proposeAll() {
    List<OwningParameter> open = new ArrayList<>();
    for (MethodInfo method : model.context().program().inputMethods()) {
      boolean annotatable =
          OwnershipContext.isChecked(method.owner())
              && method.hasBody()
              && !method.isSynthetic()
              && method.owner().canonicalName() != null;
      for (int argument = method.argumentOf(1);
          annotatable && argument < method.argumentTypes().size();
          argument++) {
        if (!model.resources().ofArgument(method, argument).isEmpty()) {
          open.add(new OwningParameter(method, argument));
        }
      }
    }
    proofs.prepare(open);
    open.removeIf(goal -> proofs.of(goal).holds() || isAlias(goal.method(), goal.argument()));
    while (open.removeIf(this::propose)) {
      // Until a round adds nothing.
    }
  }

  private boolean propose(OwningParameter goal) {
    MethodFlow flow = model.context().flows().of(goal.method());
    if (flow == null) {
      return false;
    }
    Set<Integer> aliases = aliases(flow, ValueOrigins.ofArgument(goal.argument()));
    Predicate<ValueOrigins> isValue = value -> value.stream().anyMatch(aliases::contains);
    String what = ResourceExpression.of(goal.argument()).describe(goal.method());
    for (int index : InstructionQueries.normalPaths(flow).stream().toArray()) {
      OwnershipClaim owner = ownerAt(flow, index, isValue);
      if (owner != null && (owner instanceof OwningField || isHandedOver(goal))) {
        EvidenceStep step =
            flow.step(
                index, "gives " + what + " to " + owner.member() + ", an owner, on some path");
        proofs.propose(
            goal, OwnershipProof.of(Status.HOLDS, step).restingOn(List.of(owner), List.of()));
        return true;
      }
      if (disposal(goal).at(flow, index, isValue) && isHandedOver(goal)) {
        proofs.propose(
            goal,
            OwnershipProof.of(Status.HOLDS, flow.step(index, "closes " + what + " on some path")));
        return true;
      }
    }
    return false;
  }

  private PossibleDisposal disposal(OwningParameter goal) {
    return new PossibleDisposal(
        model, proofs, model.resources().ofArgument(goal.method(), goal.argument()));
  }

  /** The origins of the value and of its wrappers. */
  private Set<Integer> aliases(MethodFlow flow, int origin) {
    Set<Integer> aliases = new HashSet<>(Set.of(origin));
    for (int index = 0; index < flow.size(); index++) {
      MethodInfo callee = model.callee(flow.insn(index));
      for (int position = 0; callee != null && position < flow.operandCount(index); position++) {
        if (flow.operand(index, position).stream().anyMatch(aliases::contains)
            && isAlias(callee, position)
            && !flow.isConstructorChain(index)) {
          aliases.add(callee.isConstructor() ? flow.operand(index, 0).get(0) : index);
        }
      }
    }
    return aliases;
  }

  private boolean isAlias(MethodInfo method, int argument) {
    AliasedResult goal = new AliasedResult(method, argument);
    return model.stating(goal) != null
        || (MustCallAliasProver.isPossible(model, goal) && proofs.of(goal).holds());
  }

  /** The owning field, collection or parameter that the instruction gives the value to. */
  private @Nullable OwnershipClaim ownerAt(
      MethodFlow flow, int index, Predicate<ValueOrigins> isValue) {
    FieldInfo field =
        flow.insn(index).getOpcode() == Opcodes.PUTFIELD ? model.field(flow.insn(index)) : null;
    if (field != null) {
      return model.isOwning(field) && isValue.test(flow.operand(index, 1))
          ? new OwningField(field)
          : null;
    }
    MethodInfo callee = model.callee(flow.insn(index));
    for (int position = 0; callee != null && position < flow.operandCount(index); position++) {
      OwningParameter takes = new OwningParameter(callee, position);
      if (callee.parameterOf(position) < 1 || !isValue.test(flow.operand(index, position))) {
        continue;
      }
      FieldInfo collection = model.owningCollectionAt(flow, index);
      if (collection != null && position == flow.operandCount(index) - 1) {
        return new OwnershipClaim.CollectionField(collection, true);
      }
      if (!model.resources().ofArgument(callee, position).isEmpty()
          && !isAlias(callee, position)
          && Objects.requireNonNull(proofs.find(takes)).isWitnessed()) {
        return takes;
      }
    }
    return null;
  }

  /**
   * A boolean may tell the method whether to close, and callers that close the value themselves
   * have only lent it.
   */
  private boolean isHandedOver(OwningParameter goal) {
    MethodInfo method = goal.method();
    MethodFlow flow = Objects.requireNonNull(model.context().flows().of(method));
    boolean onRequest =
        IntStream.range(0, flow.size())
            .anyMatch(
                index ->
                    flow.insn(index) instanceof JumpInsnNode
                        && flow.operandCount(index) == 1
                        && flow.operand(index, 0).stream().allMatch(ValueOrigins::isArgument)
                        && StaticTypes.of(flow, flow.operand(index, 0)).equals(Type.BOOLEAN_TYPE));
    return !onRequest
        && (model.context().uses().callsNaming(method).isEmpty()
            || model.isCalledWith(
                method,
                (caller, call) -> {
                  ValueOrigins passed = caller.operand(call, goal.argument());
                  return passed.stream()
                          .anyMatch(
                              origin ->
                                  ValueOrigins.isArgument(origin)
                                      || !(caller.insn(origin) instanceof FieldInsnNode))
                      && InstructionQueries.normalPaths(caller).stream()
                          .noneMatch(
                              index ->
                                  index > call && disposal(goal).at(caller, index, passed::equals));
                }));
  }
}
