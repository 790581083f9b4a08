package dev.stubsmith.infer.ownership.fields;

import dev.stubsmith.infer.fact.EvidenceStep;
import dev.stubsmith.infer.flow.InstructionSite;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.flow.ValueOrigins;
import dev.stubsmith.infer.ownership.model.InstructionQueries;
import dev.stubsmith.infer.ownership.model.MethodGoal.ClearsField;
import dev.stubsmith.infer.ownership.model.OwnershipClaim;
import dev.stubsmith.infer.ownership.model.OwnershipClaim.CreatesObligation;
import dev.stubsmith.infer.ownership.model.OwnershipContext;
import dev.stubsmith.infer.ownership.model.OwnershipProof;
import dev.stubsmith.infer.ownership.model.OwnershipProof.Status;
import dev.stubsmith.infer.ownership.prove.ProofTable;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.semantics.KnownAnnotation;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * Checks the assignments of a field that is to be owning. Each one outside a constructor makes its
 * method {@code @CreatesMustCallFor}, which spreads to callers and overridden methods.
 */
final class FieldReassignments {
  private final OwnershipContext model;
  private final ProofTable proofs;
  private final FieldInfo field;
  private final Set<OwnershipClaim> needs = new LinkedHashSet<>();
  private final Map<MethodInfo, EvidenceStep> reopening = new LinkedHashMap<>();
  private final Deque<MethodInfo> pending = new ArrayDeque<>();

  /** What the checker would reject outright. */
  private final List<OwnershipProof> objections = new ArrayList<>();

  /** The warnings that it would add. */
  private final List<OwnershipProof> costs = new ArrayList<>();

  /** How many it would drop. */
  private int gains;

  FieldReassignments(OwnershipContext model, ProofTable proofs, FieldInfo field) {
    this.model = model;
    this.proofs = proofs;
    this.field = field;
  }

  OwnershipProof check() {
    if (field.isFinal()) {
      return OwnershipProof.ASSUMED;
    }
    model.context().uses().writesOf(field).forEach(this::checkStore);
    while (!pending.isEmpty() && objections.isEmpty()) {
      spread(pending.remove());
    }
    if (!objections.isEmpty()) {
      return objections.get(0);
    }
    if (!costs.isEmpty() && costs.size() >= gains) {
      return costs.get(0);
    }
    reopening.forEach(
        (method, step) -> {
          CreatesObligation promise = new CreatesObligation(method);
          OwnershipProof proof = OwnershipProof.of(Status.HOLDS, step);
          proofs.decide(
              promise, proof.restingOn(List.of(new OwnershipClaim.OwningField(field)), List.of()));
          needs.add(promise);
        });
    return OwnershipProof.ASSUMED.restingOn(needs, List.of());
  }

  private void checkStore(InstructionSite site) {
    MethodInfo method = site.method();
    MethodFlow flow = model.context().flows().of(method);
    if (flow != null && !flow.isReachable(site.index())) {
      return;
    }
    if (flow == null || method.isSynthetic() || !InstructionQueries.isThis(flow, site.index(), 0)) {
      objections.add(
          flaw(
              method.step(
                  method.firstLine(), "assigns the field from outside its object's methods")));
      return;
    }
    ValueOrigins value = flow.operand(site.index(), 1);
    boolean isNull = InstructionQueries.isNull(flow, value);
    boolean made = InstructionQueries.mayBeMade(flow, value);
    if (!isNull && !method.isConstructor()) {
      reopens(
          method,
          flow.step(site.index(), "gives the owning field " + field.name() + " a new value"));
    }
    if (method.isConstructor() && isFirstStore(flow, site.index(), isNull)) {
      gains += made ? 1 : 0;
      return;
    }
    List<ClearsField> goals =
        model.resources().of(field).stream()
            .map(name -> new ClearsField(site, field, name))
            .toList();
    ClearsField failed =
        goals.stream().filter(goal -> !proofs.of(goal).holds()).findFirst().orElse(null);
    if (failed == null) {
      needs.addAll(goals);
      gains += made ? 1 : 0;
    } else if (!made) {
      // Storing a new resource draws a warning with or without the annotation.
      EvidenceStep step =
          flow.step(site.index(), "may overwrite " + field.name() + " while it is open");
      costs.add(OwnershipProof.of(Status.UNVERIFIABLE, step, null));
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
    return ofNull || field.has(Opcodes.ACC_PRIVATE);
  }

  private boolean isHarmless(MethodFlow flow, int index, MethodInsnNode call) {
    MethodInfo callee = model.callee(call);
    return InstructionQueries.isConstructorChain(flow, index)
        ? !call.owner.equals(flow.method().owner().name())
        : callee != null && model.written().isTrustedPure(callee);
  }

  private void reopens(MethodInfo method, EvidenceStep step) {
    if (reopening.putIfAbsent(method, step) == null) {
      pending.add(method);
    }
  }

  private void spread(MethodInfo method) {
    for (MethodInfo parent : model.hierarchy().overridden(method)) {
      boolean sameObligation =
          OwnershipContext.isChecked(parent.owner())
              && (model.hierarchy().isSubtype(parent.owner(), field.owner().name())
                  || !model.resources().of(parent.owner()).isEmpty());
      if (sameObligation) {
        reopens(parent, parent.step(parent.firstLine(), "is overridden by " + method));
      } else if (!model
          .written()
          .hasOrInherits(parent, KnownAnnotation.CREATES_MUST_CALL_FOR.type())) {
        String action = "reassigns it, but overrides " + parent + ", which cannot say so";
        objections.add(flaw(method.step(method.firstLine(), action)));
      }
    }
    for (MethodInfo overrider : model.context().overrides().inputOverriders(method)) {
      if (!overrider.isSynthetic()) {
        reopens(overrider, overrider.step(overrider.firstLine(), "overrides " + method));
      }
    }
    for (InstructionSite site : model.context().uses().callsNaming(method)) {
      MethodFlow flow = model.context().flows().of(site.method());
      if (site.method().isSynthetic() && !site.method().has(Opcodes.ACC_BRIDGE)) {
        String action =
            "calls "
                + method
                + " from a lambda or method reference, where the checker misses the new obligation";
        objections.add(flaw(site.method().step(site.method().line(site.index()), action)));
      } else if (flow != null && flow.isReachable(site.index())) {
        checkCall(flow, site.index(), method);
      }
    }
  }

  /**
   * The checker wants the receiver to be owned by the caller, or the caller to pass the duty on.
   */
  private void checkCall(MethodFlow flow, int index, MethodInfo callee) {
    MethodInfo caller = flow.method();
    boolean onThis = InstructionQueries.isThis(flow, index, 0);
    if (caller.has(Opcodes.ACC_BRIDGE) || (onThis && caller.isConstructor())) {
      return;
    }
    boolean bySuper = flow.insn(index).getOpcode() == Opcodes.INVOKESPECIAL && callee.isVirtual();
    if (onThis && !bySuper) {
      reopens(caller, flow.step(index, "calls " + callee + ", which reopens its receiver"));
    } else if (!flow.operand(index, 0).stream().allMatch(origin -> isOwnedHere(flow, origin))) {
      costs.add(flaw(flow.step(index, "calls " + callee + " on an object that it does not own")));
    }
  }

  private boolean isOwnedHere(MethodFlow flow, int origin) {
    return !ValueOrigins.isArgument(origin)
        && (flow.insn(origin) instanceof MethodInsnNode
            || InstructionQueries.opcode(flow, origin) == Opcodes.NEW
            || InstructionQueries.opcode(flow, origin) == Opcodes.ACONST_NULL);
  }

  private static OwnershipProof flaw(EvidenceStep step) {
    return OwnershipProof.of(Status.UNVERIFIABLE, step);
  }
}
