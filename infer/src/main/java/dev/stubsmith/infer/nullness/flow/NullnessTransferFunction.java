package dev.stubsmith.infer.nullness.flow;

import dev.stubsmith.infer.contracts.FieldExpression;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.nullness.flow.NullPremise.RefinementState;
import dev.stubsmith.infer.nullness.flow.NullnessValue.BranchStores;
import dev.stubsmith.infer.nullness.flow.TrackedExpression.CallExpression;
import dev.stubsmith.infer.nullness.flow.TrackedExpression.ConstantOperand;
import dev.stubsmith.infer.nullness.flow.TrackedExpression.ElementRead;
import dev.stubsmith.infer.nullness.flow.TrackedExpression.FieldRead;
import dev.stubsmith.infer.nullness.flow.TrackedExpression.LocalSlot;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.LambdaInsn;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ConstantDynamic;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.IincInsnNode;
import org.objectweb.asm.tree.IntInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.VarInsnNode;
import org.objectweb.asm.tree.analysis.AnalyzerException;

/** The effect of each instruction on a {@link NullnessFrame}. */
final class NullnessTransferFunction {
  private static final int MAX_DEPTH = 6;

  private final MethodNullness result;
  private final MethodFlow flow;
  private final Hierarchy hierarchy;
  private final CallModel calls;
  private final BiConsumer<Integer, NullnessStore> onThrow;
  private final StackShapes shapes = new StackShapes();

  /** {@code onThrow} hears of the store with which a call may throw. */
  NullnessTransferFunction(
      MethodNullness result,
      Hierarchy hierarchy,
      CallModel calls,
      BiConsumer<Integer, NullnessStore> onThrow) {
    this.result = result;
    this.flow = result.flow();
    this.hierarchy = hierarchy;
    this.calls = calls;
    this.onThrow = onThrow;
  }

  /** Executes an instruction, and returns whether it may complete. */
  boolean execute(int index, NullnessFrame frame) throws AnalyzerException {
    AbstractInsnNode insn = flow.insn(index);
    int opcode = insn.getOpcode();
    result.before[index] = frame.store;
    if (opcode < 0) {
      return true;
    }
    if (insn instanceof VarInsnNode local) {
      accessLocal(index, local, frame);
      return true;
    }
    if (insn instanceof IincInsnNode increment) {
      forget(frame, new LocalSlot(increment.var)::equals);
      return true;
    }
    NullnessValue[] operands = new NullnessValue[flow.operandCount(index)];
    Arrays.setAll(operands, i -> frame.getStack(frame.getStackSize() - operands.length + i));
    result.operands[index] = operands;
    if (MethodNullness.dereferences(insn) && opcode != Opcodes.MONITORENTER) {
      dereference(index, operands[0], frame);
    }
    if (insn instanceof MethodInsnNode
        || (insn instanceof InvokeDynamicInsnNode && !(insn instanceof LambdaInsn))) {
      return call(index, operands, frame);
    }
    frame.execute(insn, shapes);
    switch (opcode) {
      case Opcodes.ACONST_NULL ->
          frame.replaceTop(
              new NullnessValue(1, producedBy(index), new ConstantOperand("null"), false, null));
      case Opcodes.ICONST_0 ->
          frame.replaceTop(constant("0", frame).with(new BranchStores(null, frame.store)));
      case Opcodes.ICONST_1 ->
          frame.replaceTop(constant("1", frame).with(new BranchStores(frame.store, null)));
      case Opcodes.ICONST_2, Opcodes.ICONST_3, Opcodes.ICONST_4, Opcodes.ICONST_5 ->
          frame.replaceTop(constant(Integer.toString(opcode - Opcodes.ICONST_0), frame));
      case Opcodes.BIPUSH, Opcodes.SIPUSH ->
          frame.replaceTop(constant(Integer.toString(((IntInsnNode) insn).operand), frame));
      case Opcodes.LDC -> {
        Object value = ((LdcInsnNode) insn).cst;
        frame.replaceTop(
            value instanceof ConstantDynamic
                ? read(index, null, operands, frame)
                : constant("=" + value, frame));
      }
      case Opcodes.GETFIELD, Opcodes.GETSTATIC ->
          frame.replaceTop(read(index, fieldOf(index, operands), operands, frame));
      case Opcodes.AALOAD -> frame.replaceTop(read(index, elementOf(operands), operands, frame));
      case Opcodes.PUTFIELD, Opcodes.PUTSTATIC -> assignField(index, operands, frame);
      case Opcodes.IASTORE,
          Opcodes.LASTORE,
          Opcodes.FASTORE,
          Opcodes.DASTORE,
          Opcodes.AASTORE,
          Opcodes.BASTORE,
          Opcodes.CASTORE,
          Opcodes.SASTORE ->
          overwrite(insn, ElementRead.class::isInstance, frame);
      case Opcodes.INSTANCEOF ->
          frame.replaceTop(
              NullnessValue.NARROW.with(
                  new BranchStores(tested(index, operands[0], frame.store), frame.store)));
      case Opcodes.ANEWARRAY,
          Opcodes.NEWARRAY,
          Opcodes.ICONST_M1,
          Opcodes.LCONST_0,
          Opcodes.LCONST_1 ->
          frame.replaceTop(constant("#" + opcode, frame));
      default -> {
        if ((opcode >= Opcodes.IADD && opcode <= Opcodes.I2S) || opcode == Opcodes.ARRAYLENGTH) {
          List<TrackedExpression> parts = expressionsOf(operands);
          frame.replaceTop(
              read(
                  index,
                  parts == null ? null : new TrackedExpression.OperatorResult(opcode, parts),
                  operands,
                  frame));
        }
      }
    }
    return true;
  }

  /** The store along one edge of a branch; null if the edge is never taken. */
  @Nullable NullnessStore onBranch(int index, boolean jumps, NullnessStore store) {
    int opcode = flow.insn(index).getOpcode();
    return switch (opcode) {
      case Opcodes.IFNULL, Opcodes.IFNONNULL ->
          jumps == (opcode == Opcodes.IFNONNULL)
              ? tested(index, result.operand(index, 0), store)
              : store;
      case Opcodes.IFEQ, Opcodes.IFNE ->
          result.operand(index, 0).given(jumps == (opcode == Opcodes.IFNE), store);
      case Opcodes.IF_ACMPEQ, Opcodes.IF_ACMPNE -> {
        // javac compiles "null != x" to a comparison.
        boolean withNull =
            new ConstantOperand("null").equals(result.operand(index, 0).expression());
        yield withNull && jumps == (opcode == Opcodes.IF_ACMPNE)
            ? tested(index, result.operand(index, 1), store)
            : store;
      }
      default -> store;
    };
  }

  private void accessLocal(int index, VarInsnNode insn, NullnessFrame frame) {
    LocalSlot local = new LocalSlot(insn.var);
    int opcode = insn.getOpcode();
    if (opcode <= Opcodes.ALOAD) {
      Set<NullPremise> premises =
          opcode == Opcodes.ALOAD
              ? Objects.requireNonNullElse(frame.store.get(local), NullnessStore.ABSENT)
              : Set.of();
      frame.push(
          new NullnessValue(
              opcode == Opcodes.LLOAD || opcode == Opcodes.DLOAD ? 2 : 1,
              premises,
              local,
              false,
              null));
      return;
    }
    NullnessValue value = frame.pop();
    forget(frame, local::equals);
    if (opcode == Opcodes.ASTORE) {
      frame.update(store -> store.with(local, value.premises()));
      nameAssignment(index, local, frame);
    }
  }

  /**
   * An assignment that is used as a value leaves a copy on the stack, which is now the variable's.
   */
  private void nameAssignment(int index, TrackedExpression variable, NullnessFrame frame) {
    int previous = flow.insn(index - 1).getOpcode();
    if (previous
        == (flow.insn(index).getOpcode() == Opcodes.PUTFIELD ? Opcodes.DUP_X1 : Opcodes.DUP)) {
      frame.replaceTop(new NullnessValue(1, frame.top().premises(), variable, false, null));
    }
  }

  private void assignField(int index, NullnessValue[] operands, NullnessFrame frame) {
    FieldInsnNode insn = (FieldInsnNode) flow.insn(index);
    Predicate<TrackedExpression> written =
        part -> part instanceof FieldRead read && read.field().name().equals(insn.name);
    FieldRead target = fieldOf(index, operands);
    boolean named =
        target != null
            && (operands.length == 1
                || !(operands[0].outdated()
                    || Objects.requireNonNull(target.receiver()).contains(written)));
    overwrite(insn, written, frame);
    if (target != null && named && MethodNullness.isReference(target.field().type())) {
      Set<NullPremise> premises =
          NullPremise.union(
              operands[operands.length - 1].premises(),
              Set.of(new NullPremise.EstablishedAt(index)));
      frame.update(store -> store.with(target, premises));
      nameAssignment(index, target, frame);
    }
  }

  /**
   * The effect of a store on what is refined. The checker forgets each call's result, but not the
   * fields of that result; and for a place that may be the one assigned, it joins the two values.
   */
  private void overwrite(
      AbstractInsnNode insn, Predicate<TrackedExpression> written, NullnessFrame frame) {
    Predicate<TrackedExpression> called =
        part -> part instanceof CallExpression && !calls.isOptimistic();
    frame.update(
        store ->
            store.weakened(
                expression -> {
                  if (called.test(expression)
                      || expression.operands().stream()
                          .anyMatch(operand -> operand.contains(written))) {
                    return null;
                  }
                  if (expression.contains(called)) {
                    return calls.mayChange(insn, expression)
                        ? Set.of(RefinementState.OVERWRITTEN)
                        : NullnessStore.ABSENT;
                  }
                  return written.test(expression) ? NullnessStore.ABSENT : Set.of();
                }));
    frame.outdate(expression -> expression.contains(written.or(called)));
  }

  private static void forget(NullnessFrame frame, Predicate<TrackedExpression> changed) {
    frame.update(
        store -> store.weakened(expression -> expression.contains(changed) ? null : Set.of()));
    frame.outdate(expression -> expression.contains(changed));
  }

  private boolean call(int index, NullnessValue[] operands, NullnessFrame frame)
      throws AnalyzerException {
    AbstractInsnNode insn = flow.insn(index);
    MethodInfo callee = insn instanceof MethodInsnNode call ? hierarchy.resolve(call) : null;
    callee = callee == null ? null : hierarchy.unbridged(callee);
    if (!flow.handlers(index).isEmpty()) {
      onThrow.accept(
          index, frame.store.weakened(expression -> calls.survival(insn, expression, true)));
    }
    if (insn instanceof MethodInsnNode call && !assumeReturns(index, call, operands, frame)) {
      return false;
    }
    frame.execute(insn, shapes);
    String descriptor =
        insn instanceof MethodInsnNode call ? call.desc : ((InvokeDynamicInsnNode) insn).desc;
    Type returned = Type.getReturnType(descriptor);
    CallExpression self = callee == null ? null : callOf(callee, operands);
    boolean concatenates =
        insn instanceof InvokeDynamicInsnNode site
            && site.bsm.getOwner().endsWith("/StringConcatFactory");
    NullnessValue value =
        concatenates || returned.getSort() == Type.VOID ? null : read(index, self, operands, frame);
    frame.update(store -> store.weakened(expression -> calls.survival(insn, expression, false)));
    frame.outdate(expression -> calls.mayChange(insn, expression));
    if (value != null) {
      frame.replaceTop(value);
      if (self != null
          && !calls.isOptimistic()
          && MethodNullness.isReference(returned)
          && isRefinable(self)
          && frame.store.get(self) == null) {
        // Any checker may refine the result from here on, in ways that we do not follow.
        frame.update(
            store ->
                store.with(self, NullPremise.union(NullnessStore.ABSENT, repeatedCalls(self))));
      }
    }
    if (callee != null) {
      for (Postcondition postcondition : calls.postconditions(callee)) {
        ensure(index, postcondition, frame);
      }
      if (calls.isOptimistic() && operands.length >= 2) {
        rememberKey(index, callee, operands, frame);
      }
    }
    return true;
  }

  /**
   * Refines by the condition of a call such as {@code checkState}; false if the call cannot return.
   */
  private boolean assumeReturns(
      int index, MethodInsnNode call, NullnessValue[] operands, NullnessFrame frame) {
    if (!calls.mayReturn(call)) {
      result.guardCalls.set(index);
      return false;
    }
    for (int argument = 0; argument < operands.length; argument++) {
      if (operands[argument].branches() != null) {
        for (boolean failing : new boolean[] {false, true}) {
          if (!calls.mayReturn(call, argument, failing)) {
            result.guardCalls.set(index);
            NullnessStore store = operands[argument].given(!failing, frame.store);
            frame.store = store == null ? frame.store : store;
            return store != null;
          }
        }
      }
    }
    return true;
  }

  private void ensure(int index, Postcondition postcondition, NullnessFrame frame) {
    TrackedExpression target = result.atCall(index, postcondition.expression());
    int root = postcondition.expression().argument();
    if (target == null || target instanceof ConstantOperand) {
      return;
    }
    Set<NullPremise> premises =
        new LinkedHashSet<>(
            List.of(
                new NullPremise.EnsuredBy(postcondition), new NullPremise.EstablishedAt(index)));
    if (root != FieldExpression.STATIC) {
      // The checker refines the argument's expression, whether or not that still has the value.
      NullnessValue operand = result.operand(index, root);
      TrackedExpression passed = Objects.requireNonNull(operand.expression());
      if (operand.outdated() || !isRefinable(passed) || calls.mayChange(flow.insn(index), passed)) {
        premises.add(RefinementState.OVERWRITTEN);
      }
    }
    premises.addAll(repeatedCalls(target));
    assume(
        postcondition.when(),
        store ->
            isGuarded(store.get(target)) && premises.size() == 2
                ? store
                : store.with(target, premises),
        frame);
  }

  /** Whether the value is not null by what this method has done itself. */
  private static boolean isGuarded(@Nullable Set<NullPremise> premises) {
    return premises != null
        && premises.stream().allMatch(NullPremise.EstablishedAt.class::isInstance);
  }

  private void rememberKey(
      int index, MethodInfo callee, NullnessValue[] operands, NullnessFrame frame) {
    boolean tests = callee.name().equals("containsKey");
    if ((tests || callee.name().equals("put"))
        && hierarchy.isSubtype(callee.owner(), "java/util/Map")) {
      MethodInfo get =
          hierarchy.method(callee.owner(), "get", "(Ljava/lang/Object;)Ljava/lang/Object;");
      CallExpression lookup = get == null ? null : callOf(get, Arrays.copyOf(operands, 2));
      if (lookup != null) {
        assume(
            tests ? Postcondition.ExitCondition.IF_TRUE : Postcondition.ExitCondition.ALWAYS,
            store -> store.with(lookup, Set.of(new NullPremise.EstablishedAt(index))),
            frame);
      }
    }
  }

  private static void assume(
      Postcondition.ExitCondition when,
      UnaryOperator<NullnessStore> refinement,
      NullnessFrame frame) {
    if (when == Postcondition.ExitCondition.ALWAYS) {
      frame.update(refinement);
      return;
    }
    NullnessStore whenTrue = Objects.requireNonNull(frame.top().given(true, frame.store));
    NullnessStore whenFalse = Objects.requireNonNull(frame.top().given(false, frame.store));
    frame.replaceTop(
        frame
            .top()
            .with(
                when == Postcondition.ExitCondition.IF_TRUE
                    ? new BranchStores(refinement.apply(whenTrue), whenFalse)
                    : new BranchStores(whenTrue, refinement.apply(whenFalse))));
  }

  private NullnessStore tested(int index, NullnessValue value, NullnessStore store) {
    return refined(value, Set.of(new NullPremise.EstablishedAt(index)), store);
  }

  /**
   * After a dereference the checker has the refinement on its own, so no annotation is to blame if
   * it goes stale. A value that was tested or assigned before keeps that as its evidence.
   */
  private void dereference(int index, NullnessValue value, NullnessFrame frame) {
    if (value.current() == null || isGuarded(value.premises())) {
      return;
    }
    Set<NullPremise> evidence = new LinkedHashSet<>(value.premises());
    evidence.removeIf(
        premise ->
            !(premise instanceof NullPremise.EstablishedAt
                || premise == RefinementState.DEREFERENCED));
    boolean unguarded =
        evidence.isEmpty()
            || value.premises().stream()
                .anyMatch(
                    premise ->
                        premise instanceof NullPremise.OnEntry
                            || (premise instanceof NullPremise.ProducedBy produced
                                && flow.operand(index, 0).contains(produced.origin())));
    if (unguarded) {
      evidence.add(RefinementState.DEREFERENCED);
    }
    frame.update(store -> refined(value, evidence, store));
  }

  private NullnessStore refined(
      NullnessValue value, Set<NullPremise> evidence, NullnessStore store) {
    TrackedExpression expression = value.current();
    if (expression == null || expression instanceof ConstantOperand || !isTested(expression)) {
      return store;
    }
    Set<NullPremise> premises = NullPremise.union(evidence, repeatedCalls(expression));
    return store.with(
        expression,
        isRefinable(expression)
            ? premises
            : NullPremise.union(premises, Set.of(RefinementState.OVERWRITTEN)));
  }

  /** The checker asks whether a call and its arguments are deterministic, but not its receiver. */
  private boolean isTested(TrackedExpression expression) {
    return expression instanceof CallExpression call
        ? calls.isRepeatable(call.method())
        : expression.operands().stream().allMatch(this::isTested);
  }

  private boolean isRefinable(TrackedExpression expression) {
    return !expression.contains(
        part -> part instanceof CallExpression call && !calls.isRepeatable(call.method()));
  }

  private Set<NullPremise> repeatedCalls(TrackedExpression expression) {
    if (calls.isOptimistic() || expression instanceof LocalSlot) {
      return Set.of();
    }
    Set<NullPremise> premises = new LinkedHashSet<>();
    if (expression instanceof CallExpression call && calls.isRepeatable(call.method())) {
      premises.add(new NullPremise.RepeatedCall(call.method()));
    }
    expression.operands().forEach(operand -> premises.addAll(repeatedCalls(operand)));
    return premises;
  }

  /**
   * The value of a field, element or call, which the instruction has left on the stack as a blank.
   */
  private static NullnessValue read(
      int index,
      @Nullable TrackedExpression expression,
      NullnessValue[] operands,
      NullnessFrame frame) {
    boolean outdated = false;
    for (NullnessValue operand : operands) {
      outdated |= operand.outdated();
    }
    TrackedExpression kept =
        expression == null || expression.depth() > MAX_DEPTH ? null : expression;
    Set<NullPremise> known = kept == null || outdated ? null : frame.store.get(kept);
    Set<NullPremise> premises = known == null ? producedBy(index) : known;
    if (premises.contains(RefinementState.ABSENT)) {
      premises = new LinkedHashSet<>(premises);
      premises.remove(RefinementState.ABSENT);
      premises.add(new NullPremise.ProducedBy(index));
    }
    return new NullnessValue(frame.top().size(), premises, kept, outdated, null);
  }

  private static Set<NullPremise> producedBy(int index) {
    return Set.of(new NullPremise.ProducedBy(index));
  }

  private static NullnessValue constant(String text, NullnessFrame frame) {
    return new NullnessValue(frame.top().size(), Set.of(), new ConstantOperand(text), false, null);
  }

  private @Nullable FieldRead fieldOf(int index, NullnessValue[] operands) {
    FieldInsnNode insn = (FieldInsnNode) flow.insn(index);
    FieldInfo field = hierarchy.resolve(insn);
    boolean isStatic =
        insn.getOpcode() == Opcodes.GETSTATIC || insn.getOpcode() == Opcodes.PUTSTATIC;
    TrackedExpression receiver = isStatic ? null : operands[0].expression();
    return field == null || (!isStatic && receiver == null) ? null : new FieldRead(receiver, field);
  }

  private static @Nullable ElementRead elementOf(NullnessValue[] operands) {
    TrackedExpression array = operands[0].expression();
    TrackedExpression position = operands[1].expression();
    return array == null || position == null ? null : new ElementRead(array, position);
  }

  private static @Nullable CallExpression callOf(MethodInfo callee, NullnessValue[] operands) {
    List<TrackedExpression> parts = expressionsOf(operands);
    return parts == null ? null : new CallExpression(callee, parts);
  }

  private static @Nullable List<TrackedExpression> expressionsOf(NullnessValue[] operands) {
    List<TrackedExpression> parts = new ArrayList<>(operands.length);
    for (NullnessValue operand : operands) {
      if (operand.expression() == null) {
        return null;
      }
      parts.add(operand.expression());
    }
    return parts;
  }
}
