package dev.stubsmith.infer.nullness.flow;

import dev.stubsmith.infer.contracts.FieldExpression;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.nullness.flow.NullPremise.RefinementState;
import dev.stubsmith.infer.nullness.flow.NullnessValue.BranchStores;
import dev.stubsmith.infer.nullness.flow.TrackedExpression.CallExpression;
import dev.stubsmith.infer.nullness.flow.TrackedExpression.ConstantOperand;
import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.analysis.AnalyzerException;

/**
 * The effect of a call on a {@link NullnessFrame}: what it makes stale, and what its callee
 * establishes.
 */
final class NullnessCallTransfer {
  private final MethodNullness result;
  private final MethodFlow flow;
  private final Hierarchy hierarchy;
  private final CallModel calls;
  private final StoreRefiner refiner;
  private final BiConsumer<Integer, NullnessStore> onThrow;
  private final StackShapes shapes = new StackShapes();

  NullnessCallTransfer(
      MethodNullness result,
      Hierarchy hierarchy,
      CallModel calls,
      BiConsumer<Integer, NullnessStore> onThrow) {
    this.result = result;
    this.flow = result.flow();
    this.hierarchy = hierarchy;
    this.calls = calls;
    this.refiner = new StoreRefiner(flow, calls);
    this.onThrow = onThrow;
  }

  /** Executes a call, and returns whether it may return. */
  boolean execute(int index, NullnessValue[] operands, NullnessFrame frame)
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
    CallExpression self = callee == null ? null : StackValues.callOf(callee, operands);
    boolean concatenates =
        insn instanceof InvokeDynamicInsnNode site
            && site.bsm.getOwner().endsWith("/StringConcatFactory");
    NullnessValue value =
        concatenates || returned.getSort() == Type.VOID
            ? null
            : StackValues.read(index, self, operands, frame);
    frame.update(store -> store.weakened(expression -> calls.survival(insn, expression, false)));
    frame.outdate(expression -> calls.mayChange(insn, expression));
    if (value != null) {
      frame.replaceTop(value);
      if (self != null
          && !calls.isOptimistic()
          && MethodNullness.isReference(returned)
          && refiner.isRefinable(self)
          && frame.store.get(self) == null) {
        // Any checker may refine the result from here on, in ways that we do not follow.
        frame.update(
            store ->
                store.with(
                    self, NullPremise.union(NullnessStore.ABSENT, refiner.repeatedCalls(self))));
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
      if (operand.outdated()
          || !refiner.isRefinable(passed)
          || calls.mayChange(flow.insn(index), passed)) {
        premises.add(RefinementState.OVERWRITTEN);
      }
    }
    premises.addAll(refiner.repeatedCalls(target));
    assume(
        postcondition.when(),
        store ->
            StoreRefiner.isGuarded(store.get(target)) && premises.size() == 2
                ? store
                : store.with(target, premises),
        frame);
  }

  private void rememberKey(
      int index, MethodInfo callee, NullnessValue[] operands, NullnessFrame frame) {
    boolean tests = callee.name().equals("containsKey");
    if ((tests || callee.name().equals("put"))
        && hierarchy.isSubtype(callee.owner(), "java/util/Map")) {
      MethodInfo get =
          hierarchy.method(callee.owner(), "get", "(Ljava/lang/Object;)Ljava/lang/Object;");
      CallExpression lookup =
          get == null ? null : StackValues.callOf(get, Arrays.copyOf(operands, 2));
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
}
