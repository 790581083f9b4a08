package dev.stubsmith.infer.nullness.contract;

import dev.stubsmith.infer.contracts.FieldExpression;
import dev.stubsmith.infer.flow.DeferredCode;
import dev.stubsmith.infer.flow.EvidenceChain;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.flow.ValueOrigins;
import dev.stubsmith.infer.nullness.flow.MethodNullness;
import dev.stubsmith.infer.nullness.flow.NullPremise;
import dev.stubsmith.infer.nullness.flow.NullPremise.RefinementState;
import dev.stubsmith.infer.nullness.flow.NullnessStore;
import dev.stubsmith.infer.nullness.flow.TrackedExpression;
import dev.stubsmith.infer.nullness.model.ContractAnnotations;
import dev.stubsmith.infer.nullness.model.NullQualifier;
import dev.stubsmith.infer.nullness.model.NullSlot;
import dev.stubsmith.infer.nullness.model.SlotResolver;
import dev.stubsmith.infer.program.LambdaInsn;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * The places where the inputs need a nullable value to be non-null, and the premises that they rest
 * on there. A premise is <em>misused</em> where the checker would accept such a place by a
 * refinement that may no longer be true; the annotation behind it must then be withheld.
 */
final class RefinementUses {
  /** An operand that must not be null. */
  record NonNullDemand(MethodNullness run, int index, Set<NullPremise> premises) {}

  private final CheckerKnowledge known;
  private final SlotResolver slots;
  private final DeferredCode deferred;
  private final List<NonNullDemand> demands = new ArrayList<>();
  private final Map<NullPremise, EvidenceChain> misused = new LinkedHashMap<>();
  private final Map<FieldOnEntry, EvidenceChain> misusedOnEntry = new HashMap<>();
  private final Set<NullSlot.MethodSlot> nullsToLibraries = new LinkedHashSet<>();

  RefinementUses(CheckerKnowledge known, Collection<MethodNullness> runs) {
    this.known = known;
    slots = known.slots();
    deferred = known.context().deferredCode();
    for (MethodNullness run : runs) {
      Set<NullSlot> readByNamedClasses = readIn(deferred.declaredIn(run.method()));
      for (int index = 0; index < run.flow().size(); index++) {
        for (int position = 0; position < run.operandCount(index); position++) {
          use(run, index, position);
        }
        meetPreconditions(run, index);
        capture(run, index);
        // A named class may be declared anywhere before its first use.
        if (!readByNamedClasses.isEmpty()) {
          misuseIfRead(run, index, expression -> true, readByNamedClasses::contains);
        }
      }
    }
  }

  List<NonNullDemand> demands() {
    return demands;
  }

  @Nullable EvidenceChain misuse(NullPremise premise) {
    return misused.get(premise);
  }

  @Nullable EvidenceChain misuse(FieldOnEntry precondition) {
    return misusedOnEntry.get(precondition);
  }

  /** The library parameters that tolerate null, and are passed what may be null. */
  Set<NullSlot.MethodSlot> nullsToLibraries() {
    return nullsToLibraries;
  }

  private void use(MethodNullness run, int index, int position) {
    MethodFlow flow = run.flow();
    AbstractInsnNode insn = flow.insn(index);
    Set<NullPremise> premises = run.operand(index, position).premises();
    if (premises.isEmpty()) {
      return;
    }
    NullSlot sink = slots.sink(flow, index, position);
    boolean needed =
        sink == null
            ? (position == 0 && MethodNullness.dereferences(insn))
                || (insn.getOpcode() == Opcodes.AASTORE && position == 2)
            : MethodNullness.isReference(sink.type())
                && (known.qualifiers().of(sink) != NullQualifier.NULLABLE || !sink.isInSource());
    if (!needed) {
      return;
    }
    if (!mayBeNull(flow, flow.operand(index, position))) {
      // Other checkers refine a call's result too, whatever its nullness.
      if (premises.contains(RefinementState.OVERWRITTEN)
          && run.operand(index, position).expression()
              instanceof TrackedExpression.CallExpression call) {
        misuse(run, index, Set.of(new NullPremise.RepeatedCall(call.method())));
      }
      return;
    }
    if (sink instanceof NullSlot.MethodSlot parameter && known.isTolerant(sink)) {
      nullsToLibraries.add(parameter);
    } else if (premises.contains(RefinementState.OVERWRITTEN)) {
      misuse(run, index, premises);
    } else {
      demands.add(new NonNullDemand(run, index, premises));
    }
  }

  private boolean mayBeNull(MethodFlow flow, ValueOrigins value) {
    for (int i = 0; i < value.count(); i++) {
      NullSlot source = slots.source(flow, value.get(i));
      int opcode =
          ValueOrigins.isArgument(value.get(i)) ? Opcodes.NOP : flow.insn(value.get(i)).getOpcode();
      if (opcode == Opcodes.ACONST_NULL
          || opcode == Opcodes.AALOAD
          || (source != null && known.qualifiers().mayBeNull(source))) {
        return true;
      }
    }
    return false;
  }

  /** A precondition that a person wrote is a demand too. */
  private void meetPreconditions(MethodNullness run, int index) {
    MethodInfo callee = slots.callee(run.flow().insn(index));
    NullnessStore store = run.storeBefore(index);
    if (callee == null || store == null || !callee.owner().isInput()) {
      return;
    }
    for (FieldExpression required :
        new ContractAnnotations(known.context()).preconditions(callee)) {
      TrackedExpression expression = run.atCall(index, required);
      Set<NullPremise> premises = expression == null ? null : store.get(expression);
      if (premises != null && premises.contains(RefinementState.OVERWRITTEN)) {
        misuse(run, index, premises);
      } else if (premises != null) {
        demands.add(new NonNullDemand(run, index, premises));
      }
    }
  }

  /**
   * The checker analyses a local class's methods with the refinements from where it is declared. Of
   * those, a lambda gets only the results that the checker takes no call to affect.
   */
  private void capture(MethodNullness run, int index) {
    AbstractInsnNode insn = run.flow().insn(index);
    if (insn instanceof LambdaInsn || insn.getOpcode() == Opcodes.NEW) {
      misuseIfRead(
          run,
          index,
          expression ->
              !(insn instanceof LambdaInsn)
                  || expression.contains(RefinementLifetimes::seemsImmutable),
          slot -> readIn(deferred.madeBy(insn)).contains(slot));
    }
  }

  private void misuseIfRead(
      MethodNullness run,
      int index,
      Predicate<TrackedExpression> isKept,
      Predicate<NullSlot> isRead) {
    NullnessStore store = run.storeBefore(index);
    if (store == null) {
      return;
    }
    for (Map.Entry<TrackedExpression, Set<NullPremise>> entry : store.entries().entrySet()) {
      NullSlot slot = SlotResolver.of(entry.getKey());
      if (slot != null
          && isKept.test(entry.getKey())
          && known.qualifiers().mayBeNull(slot)
          && isRead.test(slot)) {
        misuse(run, index, entry.getValue());
      }
    }
  }

  private Set<NullSlot> readIn(List<MethodFlow> bodies) {
    Set<NullSlot> read = new HashSet<>();
    for (MethodFlow flow : bodies) {
      for (int index = 0; index < flow.size(); index++) {
        if (flow.insn(index) instanceof FieldInsnNode
            || flow.insn(index) instanceof MethodInsnNode) {
          read.add(slots.source(flow, index));
        }
        MethodInfo callee = slots.callee(flow.insn(index));
        if (callee != null) {
          new ContractAnnotations(known.context())
              .preconditions(callee).stream()
                  .flatMap(required -> required.fields().stream())
                  .forEach(field -> read.add(new NullSlot.FieldSlot(field)));
        }
      }
    }
    return read;
  }

  private void misuse(MethodNullness run, int index, Set<NullPremise> premises) {
    EvidenceChain place =
        EvidenceChain.at(
            run.flow(),
            index,
            "the checker would still rely on it, though the value may have changed,",
            "");
    for (NullPremise premise : premises) {
      if (premise instanceof NullPremise.OnEntry entry) {
        misusedOnEntry.putIfAbsent(new FieldOnEntry(run.method(), entry.field()), place);
      } else if (premise.isFromAnnotation() || premise instanceof NullPremise.StaysNonNull) {
        misused.putIfAbsent(premise, place);
      }
    }
  }
}
