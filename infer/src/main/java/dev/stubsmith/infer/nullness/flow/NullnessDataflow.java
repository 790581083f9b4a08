package dev.stubsmith.infer.nullness.flow;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.flow.ValueOrigins;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.TryCatchBlockNode;
import org.objectweb.asm.tree.analysis.AnalyzerException;

/**
 * A forward dataflow analysis of one method, which refines expressions as the Nullness Checker
 * does: by tests, assignments, dereferences and callees' postconditions. This class is its
 * worklist.
 */
public final class NullnessDataflow {
  /** Instructions visited, for each that the method has, before it is given up. */
  private static final int MAX_VISITS = 200;

  private final MethodFlow flow;
  private final MethodNullness result;
  private final NullnessTransferFunction transfer;
  private final BitSet pending = new BitSet();
  private final Map<Integer, NullnessFrame> frames = new HashMap<>();
  private long budget;

  private NullnessDataflow(MethodFlow flow, Hierarchy hierarchy, CallModel calls) {
    this.flow = flow;
    result = new MethodNullness(flow);
    transfer = new NullnessTransferFunction(result, hierarchy, calls, this::enterHandlers);
    budget = (long) MAX_VISITS * flow.size();
  }

  /**
   * Analyses a method; null if it has no code that can be analysed.
   *
   * @param onEntry the fields, of {@code this} or static, whose values on entry are to be followed
   */
  public static @Nullable MethodNullness run(
      AnalysisContext context, MethodInfo method, CallModel calls, Collection<FieldInfo> onEntry) {
    MethodFlow flow = context.flows().of(method);
    if (flow == null) {
      return null;
    }
    NullnessDataflow dataflow = new NullnessDataflow(flow, context.hierarchy(), calls);
    try {
      dataflow.merge(0, new NullnessFrame(method.body().maxStack, entryStore(method, onEntry)));
      while (!dataflow.pending.isEmpty()) {
        dataflow.walk(dataflow.pending.nextSetBit(0));
      }
      return dataflow.result;
    } catch (AnalyzerException overBudget) {
      context.overBudget(method);
      return null;
    }
  }

  private static NullnessStore entryStore(MethodInfo method, Collection<FieldInfo> onEntry) {
    Map<TrackedExpression, Set<NullPremise>> entries = new LinkedHashMap<>();
    List<Type> types = method.argumentTypes();
    for (int argument = 0, slot = 0;
        argument < types.size();
        slot += types.get(argument++).getSize()) {
      if (MethodNullness.isReference(types.get(argument))) {
        boolean receiver = argument == 0 && !method.isStatic();
        entries.put(
            new TrackedExpression.LocalSlot(slot),
            receiver
                ? Set.of()
                : Set.of(new NullPremise.ProducedBy(ValueOrigins.ofArgument(argument))));
      }
    }
    onEntry.forEach(
        field ->
            entries.put(
                TrackedExpression.FieldRead.own(field), Set.of(new NullPremise.OnEntry(field))));
    return new NullnessStore(entries);
  }

  @SuppressWarnings("ReferenceEquality") // An unchanged store is the same object.
  private void walk(int start) throws AnalyzerException {
    pending.clear(start);
    NullnessFrame known = Objects.requireNonNull(frames.get(start));
    NullnessFrame frame = known.copy(known.store);
    NullnessStore handled = null;
    for (int index = start; ; index++) {
      AbstractInsnNode insn = flow.insn(index);
      if (--budget < 0) {
        throw new AnalyzerException(insn, "over budget");
      }
      // Every jump target and every border of a handler's range is a label.
      if (index > start && insn instanceof LabelNode) {
        merge(index, frame);
        return;
      }
      if (frame.store != handled) {
        enterHandlers(index, frame.store);
        handled = frame.store;
      }
      if (!transfer.execute(index, frame)) {
        return;
      }
      int[] successors = flow.successors(index);
      if (successors.length != 1 || successors[0] != index + 1 || insn instanceof JumpInsnNode) {
        for (int i = 0; i < successors.length; i++) {
          NullnessStore store = transfer.onBranch(index, i == 1, frame.store);
          if (store != null) {
            merge(successors[i], frame.copy(store));
          }
        }
        return;
      }
    }
  }

  private void enterHandlers(int index, NullnessStore store) {
    for (TryCatchBlockNode block : flow.handlers(index)) {
      NullnessFrame caught = new NullnessFrame(flow.method().body().maxStack, store);
      caught.push(NullnessValue.NARROW);
      merge(flow.indexOf(block.handler), caught);
    }
  }

  private void merge(int index, NullnessFrame frame) {
    NullnessFrame known = frames.putIfAbsent(index, frame);
    if (known == null || known.join(frame)) {
      pending.set(index);
    }
  }
}
