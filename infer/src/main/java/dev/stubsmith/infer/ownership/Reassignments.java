package dev.stubsmith.infer.ownership;

import dev.stubsmith.infer.fact.Step;
import dev.stubsmith.infer.flow.Flow;
import dev.stubsmith.infer.flow.Origins;
import dev.stubsmith.infer.flow.Site;
import dev.stubsmith.infer.ownership.Proof.Status;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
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
final class Reassignments {
  private final Model model;
  private final Proofs proofs;
  private final FieldInfo field;
  private final Set<Promise> needs = new LinkedHashSet<>();
  private final Map<MethodInfo, Step> reopening = new LinkedHashMap<>();
  private final Deque<MethodInfo> pending = new ArrayDeque<>();

  /** What the checker would reject outright. */
  private final List<Proof> objections = new ArrayList<>();

  /** The warnings that it would add. */
  private final List<Proof> costs = new ArrayList<>();

  /** How many it would drop. */
  private int gains;

  Reassignments(Model model, Proofs proofs, FieldInfo field) {
    this.model = model;
    this.proofs = proofs;
    this.field = field;
  }

  Proof check() {
    if (field.isFinal()) {
      return Proof.ASSUMED;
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
          Promise.Reopens promise = new Promise.Reopens(method);
          Proof proof = Proof.of(Status.HOLDS, step);
          proofs.decide(promise, proof.restingOn(List.of(new Promise.Owns(field)), List.of()));
          needs.add(promise);
        });
    return Proof.ASSUMED.restingOn(needs, List.of());
  }

  private void checkStore(Site site) {
    MethodInfo method = site.method();
    Flow flow = model.context().flows().of(method);
    if (flow != null && !flow.isReachable(site.index())) {
      return;
    }
    if (flow == null || method.isSynthetic() || !Code.isThis(flow, site.index(), 0)) {
      objections.add(
          flaw(
              method.step(
                  method.firstLine(), "assigns the field from outside its object's methods")));
      return;
    }
    Origins value = flow.operand(site.index(), 1);
    boolean isNull = Code.isNull(flow, value);
    boolean made = Code.mayBeMade(flow, value);
    if (!isNull && !method.isConstructor()) {
      reopens(
          method,
          flow.step(site.index(), "gives the owning field " + field.name() + " a new value"));
    }
    if (method.isConstructor() && isFirstStore(flow, site.index(), isNull)) {
      gains += made ? 1 : 0;
      return;
    }
    List<Goal.Clears> goals =
        model.resources().of(field).stream()
            .map(name -> new Goal.Clears(site, field, name))
            .toList();
    Goal.Clears failed =
        goals.stream().filter(goal -> !proofs.of(goal).holds()).findFirst().orElse(null);
    if (failed == null) {
      needs.addAll(goals);
      gains += made ? 1 : 0;
    } else if (!made) {
      // Storing a new resource draws a warning with or without the annotation.
      Step step = flow.step(site.index(), "may overwrite " + field.name() + " while it is open");
      costs.add(Proof.of(Status.UNVERIFIABLE, step, null));
    }
  }

  /** Whether the checker can tell that a constructor finds the field empty. */
  private boolean isFirstStore(Flow flow, int store, boolean ofNull) {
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

  private boolean isHarmless(Flow flow, int index, MethodInsnNode call) {
    MethodInfo callee = model.callee(call);
    return Code.isConstructorChain(flow, index)
        ? !call.owner.equals(flow.method().owner().name())
        : callee != null && model.written().isTrustedPure(callee);
  }

  private void reopens(MethodInfo method, Step step) {
    if (reopening.putIfAbsent(method, step) == null) {
      pending.add(method);
    }
  }

  private void spread(MethodInfo method) {
    for (MethodInfo parent : model.hierarchy().overridden(method)) {
      boolean sameObligation =
          Model.isChecked(parent.owner())
              && (model.hierarchy().isSubtype(parent.owner(), field.owner().name())
                  || !model.resources().of(parent.owner()).isEmpty());
      if (sameObligation) {
        reopens(parent, parent.step(parent.firstLine(), "is overridden by " + method));
      } else if (!model.written().hasOrInherits(parent, Names.CREATES_MUST_CALL_FOR)) {
        String action = "reassigns it, but overrides " + parent + ", which cannot say so";
        objections.add(flaw(method.step(method.firstLine(), action)));
      }
    }
    for (MethodInfo overrider : model.overriders().of(method)) {
      if (!overrider.isSynthetic()) {
        reopens(overrider, overrider.step(overrider.firstLine(), "overrides " + method));
      }
    }
    for (Site site : model.context().uses().callsNaming(method)) {
      Flow flow = model.context().flows().of(site.method());
      if (flow != null && flow.isReachable(site.index()) && !site.method().owner().isLambda()) {
        checkCall(flow, site.index(), method);
      }
    }
  }

  /**
   * The checker wants the receiver to be owned by the caller, or the caller to pass the duty on.
   */
  private void checkCall(Flow flow, int index, MethodInfo callee) {
    MethodInfo caller = flow.method();
    boolean onThis = Code.isThis(flow, index, 0);
    if (caller.has(Opcodes.ACC_BRIDGE) || (onThis && caller.isConstructor())) {
      return;
    }
    boolean bySuper = flow.insn(index).getOpcode() == Opcodes.INVOKESPECIAL && callee.isVirtual();
    if (onThis && !bySuper && !caller.isSynthetic()) {
      reopens(caller, flow.step(index, "calls " + callee + ", which reopens its receiver"));
    } else if (!flow.operand(index, 0).stream().allMatch(origin -> isOwnedHere(flow, origin))) {
      costs.add(flaw(flow.step(index, "calls " + callee + " on an object that it does not own")));
    }
  }

  private boolean isOwnedHere(Flow flow, int origin) {
    return !Origins.isArgument(origin)
        && (flow.insn(origin) instanceof MethodInsnNode
            || Code.opcode(flow, origin) == Opcodes.NEW
            || Code.opcode(flow, origin) == Opcodes.ACONST_NULL);
  }

  private static Proof flaw(Step step) {
    return Proof.of(Status.UNVERIFIABLE, step);
  }
}
