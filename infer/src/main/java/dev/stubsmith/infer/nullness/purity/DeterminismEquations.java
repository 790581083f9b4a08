package dev.stubsmith.infer.nullness.purity;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.flow.EvidenceChain;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.flow.ValueOrigins;
import dev.stubsmith.infer.nullness.flow.MethodNullness;
import dev.stubsmith.infer.nullness.guard.ThrowingCalls;
import dev.stubsmith.infer.nullness.model.CalleeWrites;
import dev.stubsmith.infer.program.CallTargets;
import dev.stubsmith.infer.program.Dispatch;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.solver.Equations;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.TryCatchBlockNode;

/**
 * The equations of determinism, for methods that write nothing: whether two calls give the same
 * object if nothing is written in between. Their greatest fixed point covers recursion.
 *
 * <p>Code that can only throw does not count. A new string or iterator may be used on the way, as
 * long as it is not returned and its identity is not observed.
 */
final class DeterminismEquations
    implements Equations<DeterminismEquations.DeterminismKey, DeterminismSummary> {
  /** A method's body, or with {@code dispatched} all that a call of it may run. */
  record DeterminismKey(MethodInfo method, boolean dispatched) {
    static DeterminismKey of(MethodInfo method) {
      return new DeterminismKey(method, method.isOverridable());
    }
  }

  private final AnalysisContext context;
  private final ThrowingCalls throwing;
  private final boolean hasWeakMaps;

  DeterminismEquations(AnalysisContext context, ThrowingCalls throwing) {
    this.context = context;
    this.throwing = throwing;
    // Any map may be one of them.
    hasWeakMaps =
        context.uses().calleesNamed("<init>").stream()
            .anyMatch(constructor -> constructor.owner().name().equals("java/util/WeakHashMap"));
  }

  @Override
  public DeterminismSummary initial(DeterminismKey key) {
    return DeterminismSummary.CONSTANT;
  }

  @Override
  public DeterminismSummary evaluate(
      DeterminismKey key, Function<DeterminismKey, DeterminismSummary> others) {
    MethodInfo method = key.method();
    DeterminismSummary listed = DeterministicJdk.summaryOf(method, context.hierarchy());
    if (DeterministicJdk.isUnstable(method)) {
      return DeterminismSummary.refutedBy(
          EvidenceChain.remark(method, "gives a different result each time", ""));
    }
    if (DeterministicJdk.isWeak(method.owner().name())
        || (hasWeakMaps && method.owner().name().equals("java/util/Map"))) {
      return DeterminismSummary.unproved(
          EvidenceChain.remark(method, "may depend on the garbage collector", ""));
    }
    if (key.dispatched()) {
      return ofTargets(method, listed, others);
    }
    MethodFlow flow = listed != null || method.isIntrinsic() ? null : context.flows().of(method);
    return listed != null ? listed : flow == null ? unknown(key) : ofBody(flow, others);
  }

  private DeterminismSummary ofTargets(
      MethodInfo method,
      @Nullable DeterminismSummary listed,
      Function<DeterminismKey, DeterminismSummary> others) {
    List<MethodInfo> targets;
    if (listed != null) {
      targets =
          context.overrides().inputOverriders(method).stream()
              .filter(overrider -> !overrider.isAbstract())
              .toList();
    } else if (!context.dispatch().needsJdkIndex(method.owner())
        && !context.externalAccess().mayHaveUnseenOverriders(method)
        && context.dispatch().implementations(method) instanceof CallTargets.Known known) {
      targets = known.methods();
    } else {
      return DeterminismSummary.unproved(
          EvidenceChain.remark(method, "may be overridden by unseen code", ""));
    }
    DeterminismSummary summary = listed == null ? DeterminismSummary.CONSTANT : listed;
    for (int i = 0; i < targets.size() && summary.obstacle() == null; i++) {
      summary = summary.and(others.apply(new DeterminismKey(targets.get(i), false)));
    }
    return summary;
  }

  private DeterminismSummary ofBody(
      MethodFlow flow, Function<DeterminismKey, DeterminismSummary> others) {
    BitSet returning = throwing.mayLeadToReturn(flow);
    for (TryCatchBlockNode block : flow.method().body().tryCatchBlocks) {
      if (returning.get(flow.indexOf(block.handler))) {
        return DeterminismSummary.unproved(
            EvidenceChain.at(flow, flow.indexOf(block.handler), "catches an exception", ""));
      }
    }
    for (int index = returning.nextSetBit(0); index >= 0; index = returning.nextSetBit(index + 1)) {
      if (flow.insn(index).getOpcode() == Opcodes.ARETURN
          && flow.operand(index, 0).stream()
              .anyMatch(
                  origin -> !ValueOrigins.isArgument(origin) && allocates(flow.insn(origin)))) {
        return DeterminismSummary.refutedBy(
            EvidenceChain.at(flow, index, "returns a new object", ""));
      }
    }
    DeterminismSummary summary = DeterminismSummary.CONSTANT;
    for (int index = returning.nextSetBit(0);
        index >= 0 && summary.obstacle() == null;
        index = returning.nextSetBit(index + 1)) {
      summary = summary.and(ofInstruction(flow, index, others));
    }
    return summary;
  }

  private DeterminismSummary ofInstruction(
      MethodFlow flow, int index, Function<DeterminismKey, DeterminismSummary> others) {
    AbstractInsnNode insn = flow.insn(index);
    int opcode = insn.getOpcode();
    MethodInfo callee =
        insn instanceof MethodInsnNode call ? context.hierarchy().resolve(call) : null;
    boolean byValue =
        MethodNullness.isTest(insn)
            || CalleeWrites.joinsStrings(insn)
            || (callee != null && isListed(callee) && !passesIdentityOn(callee));
    for (int position = 0; position < flow.operandCount(index) && !byValue; position++) {
      if (flow.operand(index, position).stream().anyMatch(origin -> mayBeNew(flow, origin))) {
        return DeterminismSummary.unproved(
            EvidenceChain.at(
                flow,
                index,
                opcode == Opcodes.ARETURN ? "may return a new object" : "uses a new object",
                ""));
      }
    }
    if (callee != null) {
      DeterminismSummary called =
          others.apply(
              new DeterminismKey(
                  callee, Dispatch.isVirtual((MethodInsnNode) insn) && callee.isOverridable()));
      boolean returned = flow.isReturn(index + 1) || DeterministicJdk.isUnstable(callee);
      return called.obstacle() == null
          ? called
          : new DeterminismSummary(
              EvidenceChain.call(flow, index, callee, called.obstacle()),
              called.refuted() && returned,
              Set.of(),
              false);
    }
    FieldInfo field =
        insn instanceof FieldInsnNode access ? context.hierarchy().resolve(access) : null;
    if (field != null && field.has(Opcodes.ACC_VOLATILE)) {
      return DeterminismSummary.unproved(
          EvidenceChain.at(flow, index, "reads the volatile", field));
    }
    if (field != null && (opcode == Opcodes.GETFIELD || opcode == Opcodes.GETSTATIC)) {
      return field.isFinal()
          ? DeterminismSummary.CONSTANT
          : field.owner().isInput()
              ? new DeterminismSummary(null, false, Set.of(field), false)
              : DeterminismSummary.READS_CONTAINERS;
    }
    if (insn instanceof FieldInsnNode
        || insn instanceof MethodInsnNode
        || (insn instanceof InvokeDynamicInsnNode && !byValue)) {
      return DeterminismSummary.unproved(
          EvidenceChain.at(flow, index, "does what is not known to be deterministic", ""));
    }
    return opcode >= Opcodes.IALOAD && opcode <= Opcodes.SALOAD
        ? DeterminismSummary.READS_CONTAINERS
        : DeterminismSummary.CONSTANT;
  }

  private boolean isListed(MethodInfo method) {
    return DeterministicJdk.summaryOf(method, context.hierarchy()) != null;
  }

  /** Whether a listed method may hash an argument by identity, or hand it back as an old object. */
  private static boolean passesIdentityOn(MethodInfo callee) {
    if (callee.name().equals("hashCode") || callee.name().equals("toString")) {
      return !callee.owner().isFinal() || callee.isStatic();
    }
    return MethodNullness.isReference(callee.returnType())
        && !DeterministicJdk.mayAllocate(callee)
        && !Set.of("get", "next").contains(callee.name());
  }

  private boolean mayBeNew(MethodFlow flow, int origin) {
    if (ValueOrigins.isArgument(origin)) {
      return false;
    }
    AbstractInsnNode insn = flow.insn(origin);
    MethodInfo callee =
        insn instanceof MethodInsnNode call ? context.hierarchy().resolve(call) : null;
    return callee != null
        ? isListed(callee) && DeterministicJdk.mayAllocate(callee)
        : allocates(insn) || insn instanceof InvokeDynamicInsnNode;
  }

  private static boolean allocates(AbstractInsnNode insn) {
    int opcode = insn.getOpcode();
    return opcode == Opcodes.NEW
        || opcode == Opcodes.NEWARRAY
        || opcode == Opcodes.ANEWARRAY
        || opcode == Opcodes.MULTIANEWARRAY
        || CalleeWrites.joinsStrings(insn);
  }

  @Override
  public DeterminismSummary combine(
      DeterminismKey key, DeterminismSummary known, DeterminismSummary evaluated) {
    return known.and(evaluated);
  }

  @Override
  public DeterminismSummary unknown(DeterminismKey key) {
    return DeterminismSummary.unproved(
        EvidenceChain.remark(key.method(), "has no code that can be read", ""));
  }

  @Override
  public boolean isFinal(DeterminismSummary summary) {
    return summary.obstacle() != null;
  }
}
