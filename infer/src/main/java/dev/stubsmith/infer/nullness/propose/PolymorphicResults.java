package dev.stubsmith.infer.nullness.propose;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.flow.ValueOrigins;
import dev.stubsmith.infer.nullness.model.NullSlot;
import dev.stubsmith.infer.nullness.model.NullSlot.MethodSlot;
import dev.stubsmith.infer.nullness.model.SlotQualifiers;
import dev.stubsmith.infer.nullness.propose.NullEvent.EventKind;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.objectweb.asm.Opcodes;

/**
 * Finds the methods that return null only for a null argument, which is what {@code @PolyNull}
 * says.
 */
record PolymorphicResults(
    AnalysisContext context, NullFlowGraph graph, NullableInference inference) {
  /** The nullable parameters that decide their method's result. */
  List<MethodSlot> parameters() {
    Map<MethodInfo, MethodSlot> found = new LinkedHashMap<>();
    for (NullSlot slot : inference.nullable().keySet()) {
      if (slot instanceof MethodSlot parameter
          && !parameter.isResult()
          && slot.isInSource()
          && decidesResult(parameter)
          && isEverPassedNonNull(parameter)) {
        found.putIfAbsent(parameter.method(), parameter);
      }
    }
    return List.copyOf(found.values());
  }

  private boolean decidesResult(MethodSlot parameter) {
    MethodInfo method = parameter.method();
    MethodSlot result = MethodSlot.resultOf(method);
    MethodFlow flow = context.flows().of(method);
    if (flow == null
        || !inference.isOpen(result)
        || SlotQualifiers.isTypeVariable(result)
        || graph.events(parameter, EventKind.TESTED).isEmpty()
        || !context.overrides().overridden(method).isEmpty()
        || !context.overrides().inputOverriders(method).isEmpty()) {
      return false;
    }
    List<NullEvent> inflows = graph.inflows(result);
    if (inflows.stream()
            .anyMatch(in -> !in.slot().equals(parameter) && inference.isNullable(in.slot()))
        || (graph.events(result, EventKind.NULL_STORED).isEmpty()
            && inflows.stream().noneMatch(in -> in.slot().equals(parameter)))) {
      return false;
    }
    BitSet reached = reachedIfNonNull(flow, ValueOrigins.ofArgument(parameter.argument()));
    return reached.stream()
            .filter(index -> flow.insn(index).getOpcode() == Opcodes.ARETURN)
            .allMatch(
                index ->
                    flow.operand(index, 0).stream()
                        .noneMatch(
                            origin ->
                                !ValueOrigins.isArgument(origin)
                                    && flow.insn(origin).getOpcode() == Opcodes.ACONST_NULL
                                    && reached.get(origin)))
        // The checker knows that a null is polymorphic only within the branch that tested for it.
        && graph.events(result, EventKind.NULL_STORED).stream()
            .allMatch(
                stored ->
                    !reached.get(stored.site().index())
                        || flow.operand(stored.site().index(), 0).count() == 2);
  }

  /** Where every caller passes what may be null, plain {@code @Nullable} says as much. */
  private boolean isEverPassedNonNull(MethodSlot parameter) {
    long nullable =
        graph.events(parameter, EventKind.NULL_STORED).size()
            + graph.inflows(parameter).stream()
                .filter(in -> inference.isNullable(in.slot()))
                .count();
    int calls = context.uses().callsNaming(parameter.method()).size();
    return calls > nullable || calls == 0;
  }

  private static BitSet reachedIfNonNull(MethodFlow flow, int argument) {
    BitSet reached = new BitSet();
    Deque<Integer> pending = new ArrayDeque<>(List.of(0));
    while (!pending.isEmpty()) {
      int index = pending.pop();
      if (!reached.get(index)) {
        reached.set(index);
        int opcode = flow.insn(index).getOpcode();
        int[] next = flow.successors(index);
        if ((opcode == Opcodes.IFNULL || opcode == Opcodes.IFNONNULL)
            && flow.operand(index, 0).isOnly(argument)) {
          next = new int[] {next[opcode == Opcodes.IFNULL ? 0 : 1]};
        }
        Arrays.stream(next).forEach(pending::push);
        flow.handlers(index).forEach(block -> pending.push(flow.indexOf(block.handler)));
      }
    }
    return reached;
  }
}
