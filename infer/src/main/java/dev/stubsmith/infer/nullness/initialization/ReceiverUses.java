package dev.stubsmith.infer.nullness.initialization;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.flow.EvidenceChain;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.flow.ValueOrigins;
import dev.stubsmith.infer.nullness.flow.MethodNullness;
import dev.stubsmith.infer.nullness.flow.NullPremise;
import dev.stubsmith.infer.nullness.model.Initializers;
import dev.stubsmith.infer.nullness.model.NullQualifier;
import dev.stubsmith.infer.nullness.model.NullSlot;
import dev.stubsmith.infer.nullness.model.SlotQualifiers;
import dev.stubsmith.infer.nullness.model.SlotResolver;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.claim.Target;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * What one helper does with its receiver.
 *
 * @param fields the non-null fields on which it relies before it has set them
 * @param calls the instructions that call a method on it which wants a finished object
 * @param escape where it hands the receiver to other code, if it does
 */
record ReceiverUses(Set<FieldInfo> fields, List<Integer> calls, @Nullable EvidenceChain escape) {
  static final ReceiverUses NONE = new ReceiverUses(Set.of(), List.of(), null);

  static ReceiverUses of(MethodNullness run, AnalysisContext context, SlotQualifiers qualifiers) {
    MethodFlow flow = run.flow();
    SlotResolver slots = new SlotResolver(context.hierarchy());
    Set<FieldInfo> fields = new LinkedHashSet<>();
    List<Integer> calls = new ArrayList<>();
    for (int index = 0; index < flow.size(); index++) {
      AbstractInsnNode insn = flow.insn(index);
      boolean harmless =
          MethodNullness.isTest(insn)
              || insn.getOpcode() == Opcodes.CHECKCAST
              || insn instanceof JumpInsnNode
              || insn.getOpcode() == Opcodes.MONITOREXIT;
      for (int position = 0; position < run.operandCount(index) && !harmless; position++) {
        if (flow.operand(index, position).contains(ValueOrigins.ofArgument(0))) {
          if (position > 0 || !Initializers.isOnThis(flow, index)) {
            return new ReceiverUses(
                fields, calls, EvidenceChain.at(flow, index, "hands on the unfinished object", ""));
          }
          MethodInfo callee = slots.callee(insn);
          if (insn instanceof MethodInsnNode && callee == null) {
            return new ReceiverUses(
                fields, calls, EvidenceChain.at(flow, index, "calls a method that is missing", ""));
          }
          if (callee != null && !takesAnyReceiver(callee, context)) {
            calls.add(index);
          }
        }
        NullSlot sink = slots.sink(flow, index, position);
        if (sink == null || qualifiers.of(sink) != NullQualifier.NULLABLE) {
          for (NullPremise premise : run.operand(index, position).premises()) {
            FieldInfo field = ownFieldBehind(premise, flow, slots);
            if (field != null
                && MethodNullness.isReference(field.type())
                && !field.has(Opcodes.ACC_SYNTHETIC)
                && !qualifiers.of(field).allowsNull()) {
              fields.add(field);
            }
          }
        }
      }
    }
    return new ReceiverUses(fields, calls, null);
  }

  private static @Nullable FieldInfo ownFieldBehind(
      NullPremise premise, MethodFlow flow, SlotResolver slots) {
    if (premise instanceof NullPremise.ProducedBy produced
        && !ValueOrigins.isArgument(produced.origin())
        && Initializers.isOnThis(flow, produced.origin())) {
      return slots.source(flow, produced.origin()) instanceof NullSlot.FieldSlot place
          ? place.field()
          : null;
    }
    return premise instanceof NullPremise.OnEntry entry && !entry.field().isStatic()
        ? entry.field()
        : null;
  }

  private static boolean takesAnyReceiver(MethodInfo method, AnalysisContext context) {
    return context.contracts().on(method).stream()
        .anyMatch(
            declared ->
                declared.source().isSeenByCheckers()
                    && declared.target().equals(Target.RECEIVER)
                    && declared.annotation().simpleName().equals("UnknownInitialization")
                    && declared.annotation().values().isEmpty());
  }
}
