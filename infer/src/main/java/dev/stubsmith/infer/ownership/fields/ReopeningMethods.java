package dev.stubsmith.infer.ownership.fields;

import dev.stubsmith.infer.fact.EvidenceStep;
import dev.stubsmith.infer.flow.InstructionSite;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.flow.ValueOrigins;
import dev.stubsmith.infer.ownership.model.InstructionQueries;
import dev.stubsmith.infer.ownership.model.OwnershipClaim.CreatesObligation;
import dev.stubsmith.infer.ownership.model.OwnershipContext;
import dev.stubsmith.infer.ownership.model.OwnershipProof;
import dev.stubsmith.infer.ownership.model.OwnershipProof.Status;
import dev.stubsmith.infer.ownership.prove.ProofTable;
import dev.stubsmith.infer.ownership.track.ExceptionEdges;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.semantics.KnownAnnotation;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * The methods that need {@code @CreatesMustCallFor} because of one field: those that give it
 * something new to dispose of, with their callers on the same object and their overriders.
 */
final class ReopeningMethods {
  private final OwnershipContext model;
  private final FieldInfo field;
  private final Map<MethodInfo, EvidenceStep> reopening = new LinkedHashMap<>();
  private final Deque<MethodInfo> pending = new ArrayDeque<>();

  /** Where a new obligation would pass the checker unseen. */
  final List<EvidenceStep> holes = new ArrayList<>();

  /** What the checker would reject outright. */
  final List<EvidenceStep> rejections = new ArrayList<>();

  /** The warnings that it would add. */
  final List<EvidenceStep> costs = new ArrayList<>();

  ReopeningMethods(OwnershipContext model, FieldInfo field) {
    this.model = model;
    this.field = field;
  }

  void add(MethodInfo method, EvidenceStep step) {
    reopens(method, step);
    while (!pending.isEmpty()) {
      spread(pending.remove());
    }
  }

  /** Records a claim for each method, and returns them. */
  List<CreatesObligation> decide(ProofTable proofs, boolean proposed) {
    List<CreatesObligation> promises = new ArrayList<>();
    reopening.forEach(
        (method, step) -> {
          CreatesObligation promise = new CreatesObligation(method);
          if (!proposed) {
            proofs.decide(promise, OwnershipProof.of(Status.HOLDS, step));
          } else if (proofs.find(promise) == null) {
            proofs.propose(promise, OwnershipProof.of(Status.HOLDS, step));
          }
          promises.add(promise);
        });
    return promises;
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
        rejections.add(
            method.step(
                method.firstLine(),
                "reassigns it, but overrides " + parent + ", which cannot say so"));
      }
    }
    for (MethodInfo overrider : model.context().overrides().inputOverriders(method)) {
      if (!overrider.isSynthetic()) {
        reopens(overrider, overrider.step(overrider.firstLine(), "overrides " + method));
      }
    }
    for (InstructionSite site : model.context().uses().callsNaming(method)) {
      MethodFlow flow = model.context().flows().of(site.method());
      if (flow != null && flow.isReachable(site.index())) {
        checkCall(flow, site.index(), method);
      }
    }
  }

  /**
   * The checker wants the receiver to be owned by the caller, or the caller to pass the duty on.
   */
  private void checkCall(MethodFlow flow, int index, MethodInfo callee) {
    MethodInfo caller = flow.method();
    boolean onThis = flow.isThis(index, 0);
    if (caller.has(Opcodes.ACC_BRIDGE) || (onThis && caller.isConstructor())) {
      return;
    }
    if (!model.isNative()
        && ExceptionEdges.declaresAny(callee)
        && !flow.handlers(index).isEmpty()
        && followsDisposal(flow, index)) {
      holes.add(
          flow.step(
              index,
              "calls "
                  + callee
                  + " after closing the object, which the stock checker takes to be still closed if that throws"));
    }
    boolean bySuper = flow.insn(index).getOpcode() == Opcodes.INVOKESPECIAL && callee.isVirtual();
    if (caller.isSynthetic()) {
      // Stubsmith's checker reports such a call, and the stock one may not.
      (model.isNative() ? rejections : holes)
          .add(
              flow.step(
                  index,
                  "calls "
                      + callee
                      + " from a lambda or method reference, which may run after the object is closed"));
    } else if (onThis && (!bySuper || model.isNative())) {
      reopens(caller, flow.step(index, "calls " + callee + ", which reopens its receiver"));
    } else if (!flow.operand(index, 0).stream().allMatch(origin -> isOwnedHere(flow, origin))) {
      costs.add(flow.step(index, "calls " + callee + " on an object that it does not own"));
    }
  }

  /** The class's disposer may not be chosen yet, so any earlier call without a result counts. */
  private boolean followsDisposal(MethodFlow flow, int call) {
    return IntStream.range(0, call)
            .anyMatch(
                index ->
                    flow.insn(index) instanceof MethodInsnNode earlier
                        && earlier.desc.endsWith(")V")
                        && !earlier.name.equals("<init>")
                        && flow.operandCount(index) > 0
                        && flow.operand(index, 0).equals(flow.operand(call, 0))
                        && !reopening.containsKey(model.callee(earlier)))
        && flow.handlers(call).stream().anyMatch(block -> block.type != null);
  }

  private static boolean isOwnedHere(MethodFlow flow, int origin) {
    return !ValueOrigins.isArgument(origin)
        && (flow.insn(origin) instanceof MethodInsnNode
            || InstructionQueries.opcode(flow, origin) == Opcodes.NEW
            || InstructionQueries.opcode(flow, origin) == Opcodes.ACONST_NULL);
  }
}
