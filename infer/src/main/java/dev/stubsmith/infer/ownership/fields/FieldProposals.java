package dev.stubsmith.infer.ownership.fields;

import dev.stubsmith.infer.fact.EvidenceStep;
import dev.stubsmith.infer.flow.InstructionSite;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.flow.ValueOrigins;
import dev.stubsmith.infer.ownership.model.InstructionQueries;
import dev.stubsmith.infer.ownership.model.MethodGoal;
import dev.stubsmith.infer.ownership.model.MethodGoal.CallsMethod;
import dev.stubsmith.infer.ownership.model.OwnershipClaim;
import dev.stubsmith.infer.ownership.model.OwnershipContext;
import dev.stubsmith.infer.ownership.model.OwnershipProof;
import dev.stubsmith.infer.ownership.model.OwnershipProof.Status;
import dev.stubsmith.infer.ownership.model.ResourceExpression;
import dev.stubsmith.infer.ownership.prove.ProofTable;
import dev.stubsmith.infer.ownership.track.ExceptionEdges;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.FieldInsnNode;

/**
 * The proposal that a field is {@code @Owning} because its class closes it on some path. The
 * checker verifies all of it, so it then reports the path that leaks in place of every use of the
 * class.
 */
record FieldProposals(
    OwnershipContext model, ProofTable proofs, FieldInfo field, ClosingMethods closers) {
  /** The evidence, resting on the rest of the field's group; null if there is none. */
  @Nullable OwnershipProof evidence(List<String> obligations) {
    Map<MethodInfo, EvidenceStep> closing = closers.all();
    if (closers.bypassing(List.of()).stream().allMatch(MethodInfo::isConstructor)
        || isOnlyAView()) {
      return null;
    }
    OwnershipProof writes = new FieldReassignments(model, proofs, field).check(true);
    if (!writes.holds()) {
      return null;
    }
    List<MethodInfo> disposers =
        obligations.stream()
            .map(obligation -> DisposerChooser.meeting(field.owner(), obligation))
            .filter(methods -> methods.stream().anyMatch(closing::containsKey))
            .findFirst()
            .orElse(List.of());
    Set<OwnershipClaim> needs = new LinkedHashSet<>(writes.needs());
    List<CallsMethod> goals =
        disposers.stream()
            .flatMap(disposer -> model.closing(disposer, field, false).stream())
            .toList();
    // Without the postconditions, the checker warns at the field. That is the only way to keep a
    // leak that it cannot see.
    if (goals.stream().noneMatch(this::leaksUnseen)) {
      goals.forEach(goal -> require(goal, true, needs));
    } else {
      String action =
          "may skip "
              + field.name()
              + " on an unchecked exception, which the checker would not report";
      goals.forEach(
          goal -> proofs.decide(goal, OwnershipProof.of(Status.UNPROVED, goal.method(), action)));
    }
    EvidenceStep step =
        Stream.concat(disposers.stream(), closing.keySet().stream())
            .map(closing::get)
            .filter(Objects::nonNull)
            .findFirst()
            .orElseThrow();
    return OwnershipProof.of(Status.HOLDS, step).restingOn(needs, List.of());
  }

  /**
   * Such as a socket's stream, which is closed with the socket: the field never gets an obligation.
   */
  private boolean isOnlyAView() {
    List<InstructionSite> stores = model.refills().sites(ResourceExpression.of(field));
    // What subclasses put there is most likely a wrapper of the view.
    List<InstructionSite> own =
        stores.stream().filter(site -> site.method().owner().equals(field.owner())).toList();
    return (own.isEmpty() ? stores : own)
        .stream()
            .allMatch(
                site -> {
                  MethodFlow flow = model.context().flows().of(site.method());
                  return flow != null && isView(flow, flow.operand(site.index(), 1), flow.size());
                });
  }

  private boolean isView(MethodFlow flow, ValueOrigins value, int budget) {
    return budget > 0
        && value.count() == 1
        && value.stream()
            .allMatch(
                origin -> {
                  if (ValueOrigins.isArgument(origin)
                      || flow.insn(origin) instanceof FieldInsnNode) {
                    return origin >= 0 && !field.equals(model.field(flow.insn(origin)));
                  }
                  int call = Math.max(origin, InstructionQueries.constructorOf(flow, origin));
                  MethodInfo callee = model.callee(flow.insn(call));
                  return callee != null
                      && IntStream.range(0, flow.operandCount(call))
                          .anyMatch(
                              position ->
                                  model.stating(new MethodGoal.AliasedResult(callee, position))
                                          != null
                                      && ((position == 0 && !callee.isStatic())
                                          || isView(
                                              flow, flow.operand(call, position), budget - 1)));
                });
  }

  private boolean leaksUnseen(CallsMethod goal) {
    MethodGoal skipped = DisposerChooser.skippedUnchecked(model, proofs, goal);
    MethodFlow flow = skipped == null ? null : model.context().flows().of(skipped.method());
    if (skipped == null || flow == null) {
      return skipped != null;
    }
    boolean ignoresThrow =
        IntStream.range(0, flow.size())
            .mapToObj(index -> ExceptionEdges.uncheckedThrownAt(model.context(), flow, index))
            .anyMatch(thrown -> thrown != null && ExceptionEdges.isIgnored(thrown));
    return !isBroken(goal) && (ignoresThrow || !isBroken(goal.when(true)));
  }

  private boolean isBroken(CallsMethod goal) {
    return proofs.of(goal).status() == Status.BROKEN;
  }

  /** Adds the postcondition to the needs, and proposes it unless it is proved. */
  private void require(CallsMethod goal, boolean alsoOnThrow, Set<OwnershipClaim> needs) {
    for (CallsMethod exit : alsoOnThrow ? List.of(goal, goal.when(true)) : List.of(goal)) {
      if (needs.add(exit) && !proofs.of(exit).holds()) {
        propose(exit, needs);
      }
    }
  }

  private void propose(CallsMethod goal, Set<OwnershipClaim> needs) {
    MethodInfo method = goal.method();
    OwnershipProof own = proofs.of(new MethodGoal.HoldsInBody(goal));
    EvidenceStep step =
        closers
            .all()
            .getOrDefault(
                method, method.step(method.firstLine(), "is meant to dispose of " + field.name()));
    proofs.propose(
        goal,
        OwnershipProof.of(Status.HOLDS, step)
            .restingOn(own.holds() ? own.needs() : Set.of(), List.of()));
    for (MethodInfo overrider : model.context().overrides().inputOverriders(method)) {
      require(goal.on(overrider), goal.onThrow(), needs);
    }
    for (MethodInfo helper : own.holds() ? List.<MethodInfo>of() : closers.helpersOf(method)) {
      if (!helper.isSynthetic() && closers.bypassing(List.of()).contains(helper)) {
        require(
            goal.on(helper).when(false),
            goal.onThrow() && ExceptionEdges.declaresAny(helper),
            needs);
      }
    }
  }
}
