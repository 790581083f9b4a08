package dev.stubsmith.infer.nullness.flow;

import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.nullness.flow.NullPremise.RefinementState;
import dev.stubsmith.infer.nullness.flow.NullnessValue.BranchStores;
import dev.stubsmith.infer.nullness.flow.TrackedExpression.CallExpression;
import dev.stubsmith.infer.nullness.flow.TrackedExpression.ConstantOperand;
import dev.stubsmith.infer.nullness.flow.TrackedExpression.ElementRead;
import dev.stubsmith.infer.nullness.flow.TrackedExpression.FieldRead;
import dev.stubsmith.infer.nullness.flow.TrackedExpression.LocalSlot;
import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.LambdaInsn;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ConstantDynamic;
import org.objectweb.asm.Opcodes;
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
  private final MethodNullness result;
  private final MethodFlow flow;
  private final Hierarchy hierarchy;
  private final CallModel calls;
  private final StoreRefiner refiner;
  private final NullnessCallTransfer callTransfer;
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
    this.refiner = new StoreRefiner(flow, calls);
    this.callTransfer = new NullnessCallTransfer(result, hierarchy, calls, onThrow);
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
      refiner.dereference(index, operands[0], frame);
    }
    if (insn instanceof MethodInsnNode
        || (insn instanceof InvokeDynamicInsnNode && !(insn instanceof LambdaInsn))) {
      return callTransfer.execute(index, operands, frame);
    }
    frame.execute(insn, shapes);
    switch (opcode) {
      case Opcodes.ACONST_NULL ->
          frame.replaceTop(
              new NullnessValue(
                  1, StackValues.producedBy(index), new ConstantOperand("null"), false, null));
      case Opcodes.ICONST_0 ->
          frame.replaceTop(
              StackValues.constant("0", frame).with(new BranchStores(null, frame.store)));
      case Opcodes.ICONST_1 ->
          frame.replaceTop(
              StackValues.constant("1", frame).with(new BranchStores(frame.store, null)));
      case Opcodes.ICONST_2, Opcodes.ICONST_3, Opcodes.ICONST_4, Opcodes.ICONST_5 ->
          frame.replaceTop(
              StackValues.constant(Integer.toString(opcode - Opcodes.ICONST_0), frame));
      case Opcodes.BIPUSH, Opcodes.SIPUSH ->
          frame.replaceTop(
              StackValues.constant(Integer.toString(((IntInsnNode) insn).operand), frame));
      case Opcodes.LDC -> {
        Object value = ((LdcInsnNode) insn).cst;
        frame.replaceTop(
            value instanceof ConstantDynamic
                ? StackValues.read(index, null, operands, frame)
                : StackValues.constant("=" + value, frame));
      }
      case Opcodes.GETFIELD, Opcodes.GETSTATIC ->
          frame.replaceTop(
              StackValues.read(
                  index,
                  StackValues.fieldOf((FieldInsnNode) insn, operands, hierarchy),
                  operands,
                  frame));
      case Opcodes.AALOAD ->
          frame.replaceTop(
              StackValues.read(index, StackValues.elementOf(operands), operands, frame));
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
                  new BranchStores(refiner.tested(index, operands[0], frame.store), frame.store)));
      case Opcodes.ANEWARRAY,
          Opcodes.NEWARRAY,
          Opcodes.ICONST_M1,
          Opcodes.LCONST_0,
          Opcodes.LCONST_1 ->
          frame.replaceTop(StackValues.constant("#" + opcode, frame));
      default -> {
        if ((opcode >= Opcodes.IADD && opcode <= Opcodes.I2S) || opcode == Opcodes.ARRAYLENGTH) {
          List<TrackedExpression> parts = StackValues.expressionsOf(operands);
          frame.replaceTop(
              StackValues.read(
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
              ? refiner.tested(index, result.operand(index, 0), store)
              : store;
      case Opcodes.IFEQ, Opcodes.IFNE ->
          result.operand(index, 0).given(jumps == (opcode == Opcodes.IFNE), store);
      case Opcodes.IF_ACMPEQ, Opcodes.IF_ACMPNE -> {
        // javac compiles "null != x" to a comparison.
        boolean withNull =
            new ConstantOperand("null").equals(result.operand(index, 0).expression());
        yield withNull && jumps == (opcode == Opcodes.IF_ACMPNE)
            ? refiner.tested(index, result.operand(index, 1), store)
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
    FieldRead target = StackValues.fieldOf(insn, operands, hierarchy);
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
}
