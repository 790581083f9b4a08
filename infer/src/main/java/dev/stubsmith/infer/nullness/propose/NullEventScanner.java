package dev.stubsmith.infer.nullness.propose;

import dev.stubsmith.infer.flow.InstructionSite;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.flow.ValueOrigins;
import dev.stubsmith.infer.nullness.flow.CallModel;
import dev.stubsmith.infer.nullness.flow.MethodNullness;
import dev.stubsmith.infer.nullness.flow.NullPremise;
import dev.stubsmith.infer.nullness.flow.NullnessStore;
import dev.stubsmith.infer.nullness.flow.NullnessValue;
import dev.stubsmith.infer.nullness.flow.Postcondition;
import dev.stubsmith.infer.nullness.flow.Postcondition.ExitCondition;
import dev.stubsmith.infer.nullness.flow.TrackedExpression;
import dev.stubsmith.infer.nullness.model.NullQualifier;
import dev.stubsmith.infer.nullness.model.NullSlot;
import dev.stubsmith.infer.nullness.model.NullSlot.FieldSlot;
import dev.stubsmith.infer.nullness.model.NullSlot.MethodSlot;
import dev.stubsmith.infer.nullness.model.SlotQualifiers;
import dev.stubsmith.infer.nullness.model.SlotResolver;
import dev.stubsmith.infer.nullness.propose.NullEvent.EventKind;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.MethodInsnNode;

/** Reads one method's {@link NullEvent}s off its dataflow. */
final class NullEventScanner {
  private final MethodNullness run;
  private final MethodFlow flow;
  private final SlotResolver slots;
  private final CallModel calls;
  private final ContainerElements containers;
  private final SlotQualifiers qualifiers;
  private final Set<NullEvent> events = new LinkedHashSet<>();

  private NullEventScanner(
      MethodNullness run,
      SlotResolver slots,
      CallModel calls,
      ContainerElements containers,
      SlotQualifiers qualifiers) {
    this.run = run;
    this.flow = run.flow();
    this.slots = slots;
    this.calls = calls;
    this.containers = containers;
    this.qualifiers = qualifiers;
  }

  static List<NullEvent> scan(
      MethodNullness run,
      SlotResolver slots,
      CallModel calls,
      ContainerElements containers,
      SlotQualifiers qualifiers) {
    NullEventScanner scanner = new NullEventScanner(run, slots, calls, containers, qualifiers);
    for (int index = 0; index < run.flow().size(); index++) {
      for (int position = 0; position < run.operandCount(index); position++) {
        Set<Integer> origins = new LinkedHashSet<>();
        scanner.addOrigins(run.operand(index, position), origins, new BitSet());
        for (int origin : origins) {
          scanner.use(index, position, origin, origins.size() == 1);
        }
        scanner.passElements(index, position);
      }
    }
    scanner.findUnsetFields();
    return List.copyOf(scanner.events);
  }

  /**
   * The origins from which a value may be null. A {@code @PolyNull} result stands for its
   * arguments.
   */
  private void addOrigins(NullnessValue value, Set<Integer> origins, BitSet seen) {
    for (NullPremise premise : value.premises()) {
      if (premise instanceof NullPremise.ProducedBy produced) {
        int origin = produced.origin();
        MethodInfo callee =
            ValueOrigins.isArgument(origin) ? null : slots.callee(flow.insn(origin));
        if (callee == null
            || qualifiers.of(MethodSlot.resultOf(callee)) != NullQualifier.POLYMORPHIC) {
          origins.add(origin);
        } else if (!seen.get(origin)) {
          seen.set(origin);
          for (int argument = callee.argumentOf(1);
              argument < run.operandCount(origin);
              argument++) {
            if (qualifiers.of(new MethodSlot(callee, argument)) == NullQualifier.POLYMORPHIC) {
              addOrigins(run.operand(origin, argument), origins, seen);
            }
          }
        }
      }
    }
  }

  /** An array takes its elements along. */
  private void passElements(int index, int position) {
    NullSlot sink = SlotResolver.elementsOf(slots.sink(flow, index, position));
    for (int i = 0; sink != null && i < flow.operand(index, position).count(); i++) {
      NullSlot source =
          SlotResolver.elementsOf(slots.source(flow, flow.operand(index, position).get(i)));
      if (source != null) {
        add(EventKind.FLOWS, source, sink, index);
      }
    }
  }

  private void use(int index, int position, int origin, boolean sole) {
    AbstractInsnNode insn = flow.insn(index);
    TrackedExpression expression = run.operand(index, position).expression();
    boolean isNull = run.isNullConstant(origin);
    NullSlot source = isNull ? null : containers.source(flow, origin, slots.source(flow, origin));
    if (expression instanceof TrackedExpression.FieldRead read && (isNull || isNullTest(insn))) {
      // A call may have set the field since this method did.
      source = new FieldSlot(read.field());
      sole = true;
      isNull = false;
    }
    NullSlot sink = containers.sink(flow, index, position, slots.sink(flow, index, position));
    if (sink != null
        && (!MethodNullness.isReference(sink.type())
            || qualifiers.of(sink) == NullQualifier.POLYMORPHIC)) {
      return;
    }
    if (isNull && sink != null) {
      add(EventKind.NULL_STORED, sink, null, index);
    }
    if (source == null) {
      return;
    }
    if (position == 0 && MethodNullness.dereferences(insn)) {
      add(EventKind.DEREFERENCED, source, null, index);
    } else if (isNullTest(insn)) {
      test(source, index, flow.successors(index)[insn.getOpcode() == Opcodes.IFNULL ? 1 : 0], sole);
    } else if (insn.getOpcode() == Opcodes.IF_ACMPEQ || insn.getOpcode() == Opcodes.IF_ACMPNE) {
      if (flow.soleSource(flow.operand(index, 1 - position)) instanceof InsnNode other
          && other.getOpcode() == Opcodes.ACONST_NULL) {
        test(
            source,
            index,
            flow.successors(index)[insn.getOpcode() == Opcodes.IF_ACMPEQ ? 1 : 0],
            sole);
      }
    } else if (sink != null) {
      add(EventKind.FLOWS, source, sink, index);
      testInCallee(source, sink, index);
    }
  }

  private static boolean isNullTest(AbstractInsnNode insn) {
    return insn.getOpcode() == Opcodes.IFNULL || insn.getOpcode() == Opcodes.IFNONNULL;
  }

  /** A call such as {@code isBlank(s)} is a test too. */
  private void testInCallee(NullSlot source, NullSlot sink, int index) {
    if (!(sink instanceof MethodSlot place)
        || place.isResult()
        || place.method().name().startsWith("equals")) {
      return;
    }
    for (Postcondition guard : calls.postconditions(place.method())) {
      if (guard.isAboutParameter() && guard.expression().argument() == place.argument()) {
        int opcode = flow.insn(index + 1).getOpcode();
        if (guard.when() == ExitCondition.ALWAYS) {
          add(EventKind.REJECTED, source, null, index);
        } else if (opcode == Opcodes.IFEQ || opcode == Opcodes.IFNE) {
          test(
              source,
              index,
              flow.successors(index + 1)[
                  (opcode == Opcodes.IFEQ) == (guard.when() == ExitCondition.IF_TRUE) ? 1 : 0],
              false);
        }
      }
    }
  }

  private void test(NullSlot source, int index, int ifNull, boolean telling) {
    add(
        onlyThrows(ifNull) ? EventKind.REJECTED : telling ? EventKind.TESTED : EventKind.GUARDED,
        source,
        null,
        index);
  }

  /** Whether no return can be reached from an instruction. */
  private boolean onlyThrows(int start) {
    BitSet seen = new BitSet();
    Deque<Integer> pending = new ArrayDeque<>(List.of(start));
    boolean asserting = feedsAssertion(start);
    while (!asserting && !pending.isEmpty()) {
      int index = pending.pop();
      if (flow.isReturn(index)) {
        return false;
      }
      if (!seen.get(index)
          && !(flow.insn(index) instanceof MethodInsnNode call && !calls.mayReturn(call))) {
        seen.set(index);
        Arrays.stream(flow.successors(index)).forEach(pending::push);
      }
    }
    return true;
  }

  /** Whether the branch pushes the boolean for which a call such as {@code checkState} throws. */
  private boolean feedsAssertion(int start) {
    int constant = flow.insn(start) instanceof LabelNode ? start + 1 : start;
    int opcode = flow.insn(constant).getOpcode();
    return (opcode == Opcodes.ICONST_0 || opcode == Opcodes.ICONST_1)
        && run.guardCalls()
            .anyMatch(
                call ->
                    IntStream.range(0, flow.operandCount(call))
                        .anyMatch(
                            argument ->
                                flow.operand(call, argument).contains(constant)
                                    && !calls.mayReturn(
                                        (MethodInsnNode) flow.insn(call),
                                        argument,
                                        opcode == Opcodes.ICONST_1)));
  }

  private void findUnsetFields() {
    MethodInfo method = flow.method();
    boolean statics = method.name().equals("<clinit>");
    NullnessStore exit =
        statics || method.isConstructor() ? run.atExit(ExitCondition.ALWAYS) : null;
    if (exit == null || flow.delegates()) {
      return;
    }
    for (FieldInfo field : method.owner().fields()) {
      if (field.isStatic() == statics
          && !field.isFinal()
          && MethodNullness.isReference(field.type())) {
        Set<NullPremise> premises = exit.get(TrackedExpression.FieldRead.own(field));
        if (premises == null || premises.contains(NullPremise.RefinementState.ABSENT)) {
          add(EventKind.LEFT_UNSET, new FieldSlot(field), null, 0);
        }
      }
    }
  }

  private void add(EventKind kind, NullSlot slot, @Nullable NullSlot into, int index) {
    events.add(new NullEvent(kind, slot, into, new InstructionSite(flow.method(), index)));
  }
}
