package dev.stubsmith.infer.ownership.fields;

import dev.stubsmith.infer.fact.EvidenceStep;
import dev.stubsmith.infer.flow.InstructionSite;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.flow.ValueOrigins;
import dev.stubsmith.infer.ownership.model.InstructionQueries;
import dev.stubsmith.infer.ownership.model.MethodGoal.ClearsField;
import dev.stubsmith.infer.ownership.model.OwnershipClaim;
import dev.stubsmith.infer.ownership.model.OwnershipContext;
import dev.stubsmith.infer.ownership.model.OwnershipProof;
import dev.stubsmith.infer.ownership.model.OwnershipProof.Status;
import dev.stubsmith.infer.ownership.model.ResourceExpression;
import dev.stubsmith.infer.ownership.prove.ProofTable;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * Checks the assignments of a field that is to be owning. Each must find the old value closed, and
 * each one outside a constructor reopens the object.
 */
final class FieldReassignments {
  private final OwnershipContext model;
  private final ProofTable proofs;
  private final FieldInfo field;
  private final ReopeningMethods reopening;
  private final Set<OwnershipClaim> needs = new LinkedHashSet<>();

  /** How many warnings the checker would drop. */
  private int gains;

  FieldReassignments(OwnershipContext model, ProofTable proofs, FieldInfo field) {
    this.model = model;
    this.proofs = proofs;
    this.field = field;
    this.reopening = new ReopeningMethods(model, field);
  }

  /**
   * A proposal accepts the warnings that it brings, and fails only where the checker would miss
   * something.
   */
  OwnershipProof check(boolean asProposal) {
    if (!field.isFinal()) {
      model.context().uses().writesOf(field).forEach(this::checkStore);
    }
    Stream<EvidenceStep> warnings =
        Stream.concat(
            reopening.rejections.stream(),
            reopening.costs.stream().filter(cost -> reopening.costs.size() >= gains));
    return Stream.concat(reopening.holes.stream(), asProposal ? Stream.empty() : warnings)
        .findFirst()
        .map(flaw -> OwnershipProof.of(Status.UNVERIFIABLE, flaw))
        .orElseGet(
            () ->
                OwnershipProof.ASSUMED
                    .restingOn(needs, List.of())
                    .restingOn(reopening.decide(proofs, asProposal), List.of()));
  }

  private void checkStore(InstructionSite site) {
    MethodInfo method = site.method();
    MethodFlow flow = model.context().flows().of(method);
    if (flow != null && !flow.isReachable(site.index())) {
      return;
    }
    if (flow == null || method.isSynthetic() || !flow.isThis(site.index(), 0)) {
      // The checker reports these, but crashes on a receiver that is no variable, and misses when a
      // lambda runs.
      boolean reported =
          flow != null
              && (InstructionQueries.isNull(flow, flow.operand(site.index(), 1))
                  || (!method.isSynthetic()
                      && flow.operand(site.index(), 0).stream()
                          .allMatch(
                              origin ->
                                  ValueOrigins.isArgument(origin)
                                      || InstructionQueries.opcode(flow, origin) == Opcodes.NEW)));
      (reported ? reopening.rejections : reopening.holes)
          .add(
              method.step(
                  method.line(site.index()),
                  "assigns the field from outside its object's methods"));
      return;
    }
    ValueOrigins value = flow.operand(site.index(), 1);
    boolean isNull = InstructionQueries.isNull(flow, value);
    boolean made = InstructionQueries.mayBeMade(flow, value);
    if (!isNull && !method.isConstructor()) {
      reopening.add(
          method,
          flow.step(site.index(), "gives the owning field " + field.name() + " a new value"));
    }
    if (method.isConstructor() && isFirstStore(flow, site.index(), isNull)) {
      gains += made ? 1 : 0;
      return;
    }
    List<ClearsField> goals =
        model.resources().of(field).stream()
            .map(name -> new ClearsField(method, ResourceExpression.of(field), name))
            .toList();
    if (goals.stream().allMatch(goal -> proofs.of(goal).holds())) {
      needs.addAll(goals);
      gains += made ? 1 : 0;
    } else if (!made) {
      // Storing a new resource draws a warning with or without the annotation.
      reopening.costs.add(
          flow.step(site.index(), "may overwrite " + field.name() + " while it is open"));
    }
  }

  /** Whether the checker can tell that a constructor finds the field empty. */
  private boolean isFirstStore(MethodFlow flow, int store, boolean ofNull) {
    for (int index = 0; index < store; index++) {
      AbstractInsnNode insn = flow.insn(index);
      boolean interferes =
          insn instanceof MethodInsnNode call
              ? !ofNull && !isHarmless(flow, index, call)
              : model.storesValue(flow, index, field);
      if (interferes) {
        return false;
      }
    }
    // A null is most likely the field's initialiser, which the checker does not question.
    return field.has(Opcodes.ACC_PRIVATE) || (ofNull && !model.isNative());
  }

  private boolean isHarmless(MethodFlow flow, int index, MethodInsnNode call) {
    MethodInfo callee = model.callee(call);
    return flow.isConstructorChain(index)
        ? !call.owner.equals(flow.method().owner().name())
        : callee != null && model.written().isTrustedPure(callee);
  }
}
