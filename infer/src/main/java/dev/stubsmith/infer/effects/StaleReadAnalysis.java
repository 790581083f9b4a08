package dev.stubsmith.infer.effects;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.effects.heap.EffectSummary;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.flow.StaticTypes;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.LambdaInsn;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.TryCatchBlockNode;

/**
 * A forward dataflow analysis of one method, for the places where the stock checker may rely on a
 * refinement that is no longer true. It runs once for each expression.
 */
final class StaleReadAnalysis {
  /** A use of an expression that may be stale, with the calls of its {@link RefinementStatus}. */
  record StaleRead(RefinedExpression expression, int index, BitSet calls, BitSet guards) {}

  /**
   * What the checker may know of an expression at one point; null before any test of it.
   *
   * @param calls the calls since it was refined
   * @param guards those, and the calls on the paths where it is not refined. If one of them is
   *     known not to return, its path no longer undoes the refinement where the paths meet.
   */
  private record RefinementStatus(boolean isRefined, boolean isStale, BitSet calls, BitSet guards) {
    static RefinementStatus fresh() {
      return new RefinementStatus(true, false, new BitSet(), new BitSet());
    }

    RefinementStatus forgotten() {
      return new RefinementStatus(false, false, new BitSet(), guards);
    }

    RefinementStatus afterCall(int index) {
      return new RefinementStatus(
          isRefined,
          isStale,
          isRefined ? union(calls, only(index)) : calls,
          union(guards, only(index)));
    }

    RefinementStatus afterWrite() {
      return new RefinementStatus(isRefined, isRefined, calls, guards);
    }

    RefinementStatus join(RefinementStatus other) {
      return new RefinementStatus(
          isRefined || other.isRefined,
          isStale || other.isStale,
          union(calls, other.calls),
          union(guards, other.guards));
    }

    private static BitSet union(BitSet one, BitSet other) {
      BitSet both = (BitSet) one.clone();
      both.or(other);
      return both;
    }
  }

  private final AnalysisContext context;
  private final EffectFindings effects;
  private final ExpressionChanges changes;
  private final ContractExpressions contracts;
  private final MethodFlow flow;
  private final @Nullable RefinedExpression[] expressions;

  /** The instructions that may write something. */
  private final BitSet writing = new BitSet();

  private final BitSet overlooked = new BitSet();
  private final BitSet ensuring = new BitSet();
  private final BitSet requiring = new BitSet();
  private final BitSet jumpTargets = new BitSet();

  private StaleReadAnalysis(AnalysisContext context, EffectFindings effects, MethodFlow flow) {
    this.context = context;
    this.effects = effects;
    this.changes = effects.changes();
    this.contracts = new ContractExpressions(context);
    this.flow = flow;
    this.expressions = new RefinedExpression[flow.size()];
  }

  static List<StaleRead> of(AnalysisContext context, EffectFindings effects, MethodFlow flow) {
    return new StaleReadAnalysis(context, effects, flow).find();
  }

  private List<StaleRead> find() {
    BitSet unseen = classifyCalls();
    LocalClassReads deferred = new LocalClassReads(context, flow);
    if (unseen.isEmpty() && deferred.isEmpty() && !readsMonotonicField()) {
      return List.of();
    }
    Set<RefinedExpression> candidates = new LinkedHashSet<>();
    for (int index = 0; index < flow.size(); index++) {
      if (flow.insn(index) instanceof JumpInsnNode jump) {
        jumpTargets.set(flow.indexOf(jump.label));
      }
      expressions[index] = RefinedExpression.at(flow, index, context.hierarchy());
      if (isRemembered(expressions[index])) {
        candidates.add(expressions[index]);
      }
    }
    if (!ensuring.isEmpty() || contracts.has(flow.method(), ContractExpressions.PRECONDITION)) {
      // A contract may refine what only another contract, or a local class, goes on to use.
      List<RefinedExpression> used = new ArrayList<>(deferred.expressions());
      requiring.stream()
          .forEach(
              call ->
                  used.addAll(
                      contracts.namedAt(flow.insn(call), ContractExpressions.PRECONDITION)));
      used.stream().filter(this::isRemembered).forEach(candidates::add);
    }
    List<StaleRead> found = new ArrayList<>();
    for (RefinedExpression expression : candidates) {
      BitSet refining = refinementsOf(expression);
      BitSet captured = deferred.declaring(expression);
      if ((!refining.isEmpty() || isRefinedOnEntry(expression))
          && mayChangeInTime(expression)
          && (!captured.isEmpty()
              || (isMonotonic(expression) ? writing : unseen)
                  .stream().anyMatch(index -> mayChange(index, expression)))) {
        collect(expression, propagate(expression, refining), captured, found);
      }
    }
    return found;
  }

  private boolean readsMonotonicField() {
    for (int index = 0; index < flow.size(); index++) {
      if (flow.insn(index) instanceof FieldInsnNode read
          && changes.isMonotonic(context.hierarchy().resolve(read))) {
        return true;
      }
    }
    return false;
  }

  /** The checker keeps such a field refined across any call, even one that changes its receiver. */
  private boolean isMonotonic(RefinedExpression expression) {
    return expression instanceof RefinedExpression.FieldContent value
        && changes.isMonotonic(value.field());
  }

  /** Returns the instructions whose writes the checker misses on some way out of them. */
  private BitSet classifyCalls() {
    BitSet unseen = new BitSet();
    for (int index = 0; index < flow.size(); index++) {
      AbstractInsnNode insn = flow.insn(index);
      if (!flow.isReachable(index)
          || insn instanceof LambdaInsn
          || !(insn instanceof MethodInsnNode || insn instanceof InvokeDynamicInsnNode)) {
        continue;
      }
      MethodInfo callee =
          insn instanceof MethodInsnNode call ? context.hierarchy().resolve(call) : null;
      EffectSummary bound = effects.boundAt(insn);
      writing.set(
          index,
          flow.isConstructorChain(index)
              || bound == null
              || bound.unknown() != null
              || !bound.writes().isEmpty());
      overlooked.set(
          index,
          insn instanceof InvokeDynamicInsnNode
              || (callee != null && (callee.isConstructor() || effects.hasDeclaredBound(callee))));
      unseen.set(
          index, writing.get(index) && (overlooked.get(index) || !flow.handlers(index).isEmpty()));
      ensuring.set(
          index, callee != null && contracts.has(callee, ContractExpressions.POSTCONDITION));
      requiring.set(
          index, callee != null && contracts.has(callee, ContractExpressions.PRECONDITION));
    }
    return unseen;
  }

  private boolean isRemembered(@Nullable RefinedExpression expression) {
    if (expression instanceof RefinedExpression.MethodResult result) {
      return result.method().returnType().getSort() != Type.BOOLEAN
          && (changes.isDeclaredDeterministic(result.method())
              || changes.isLookUp(result.method()));
    }
    return expression != null;
  }

  /** A constructor starts with the refinements of the fields' initialisers. */
  private boolean isRefinedOnEntry(RefinedExpression expression) {
    return (flow.method().isConstructor() && expression instanceof RefinedExpression.FieldContent)
        || contracts.has(flow.method(), ContractExpressions.PRECONDITION);
  }

  /** A field that only its object's construction sets does not change under another method. */
  private boolean mayChangeInTime(RefinedExpression expression) {
    return flow.method().isConstructor()
        || expression.contains(
            part ->
                part instanceof RefinedExpression.FieldContent value
                    ? !value.field().isFinal() && isSetAfterConstruction(value.field())
                    : !(part instanceof RefinedExpression.Unchanging));
  }

  private boolean isSetAfterConstruction(FieldInfo field) {
    return context.externalAccess().mayHaveUnseenUses(field)
        || !field.owner().isInput()
        || context.uses().writesOf(field).stream()
            .anyMatch(
                write -> {
                  MethodFlow code = context.flows().of(write.method());
                  return write.method().isConstructor()
                      ? field.isStatic() || code == null || !code.isThis(write.index(), 0)
                      : !write.method().name().equals("<clinit>");
                });
  }

  private boolean mayChange(int index, RefinedExpression expression) {
    if (isMonotonic(expression)) {
      return expression.parts().stream().anyMatch(receiver -> mayChange(index, receiver));
    }
    // Only this(...) and super(...) build an object of which the caller has refinements.
    return writing.get(index)
        && (changes.mayChange(effects.boundAt(flow.insn(index)), expression)
            || (flow.isConstructorChain(index)
                && expression.contains(
                    part ->
                        part instanceof RefinedExpression.FieldContent value
                            && !value.field().isFinal()
                            && effects.mayWrite(
                                (MethodInsnNode) flow.insn(index), value.field()))));
  }

  /** The instructions after which the checker may know something of the expression. */
  private BitSet refinementsOf(RefinedExpression expression) {
    BitSet refining = (BitSet) ensuring.clone();
    boolean isLookUp =
        expression instanceof RefinedExpression.MethodResult result
            && changes.isLookUp(result.method());
    for (int index = 0; index < flow.size(); index++) {
      RefinedExpression here = expressions[index];
      if ((here != null && isStore(index) && here.resembles(expression))
          || (isLookUp
              && here instanceof RefinedExpression.MethodResult test
              && vouchesForLookUps(test))
          || tests(index, expression)) {
        refining.set(index);
      }
    }
    return refining;
  }

  /** The stock checker never forgets that a variable is a key, so only other keys count here. */
  private boolean vouchesForLookUps(RefinedExpression.MethodResult test) {
    String name = test.method().name();
    return changes.isOfContainer(test.method())
        && (name.equals("isEmpty")
            || ((name.equals("containsKey") || name.equals("put"))
                && !(test.parts().get(1) instanceof RefinedExpression.Unchanging)));
  }

  private boolean tests(int index, RefinedExpression expression) {
    AbstractInsnNode insn = flow.insn(index);
    boolean refines =
        insn.getOpcode() == Opcodes.INSTANCEOF
            || insn instanceof JumpInsnNode
            || (insn instanceof MethodInsnNode call
                && (call.getOpcode() == Opcodes.INVOKESTATIC
                    || call.name.equals("containsKey")
                    || call.name.equals("length")
                    || call.name.equals("isEmpty")
                    || call.name.equals("equals")));
    for (int position = 0; refines && position < flow.operandCount(index); position++) {
      RefinedExpression operand = operandAt(index, position);
      if (operand != null
          && operand.resembles(expression)
          && !StaticTypes.of(flow, flow.operand(index, position)).equals(Type.BOOLEAN_TYPE)) {
        return true;
      }
    }
    return false;
  }

  /** An array's length stands for the array. */
  private @Nullable RefinedExpression operandAt(int index, int position) {
    AbstractInsnNode source = flow.soleSource(flow.operand(index, position));
    if (source == null) {
      return null;
    }
    return source.getOpcode() == Opcodes.ARRAYLENGTH
        ? operandAt(flow.indexOf(source), 0)
        : expressions[flow.indexOf(source)];
  }

  /** The state before each instruction. */
  private @Nullable RefinementStatus[] propagate(RefinedExpression expression, BitSet refining) {
    @Nullable RefinementStatus[] before = new RefinementStatus[flow.size()];
    BitSet pending = new BitSet();
    pending.set(0, flow.size());
    before[0] = isRefinedOnEntry(expression) ? RefinementStatus.fresh() : null;
    for (int index = 0; index >= 0; index = pending.nextSetBit(0)) {
      pending.clear(index);
      RefinementStatus after = before[index];
      if (after == null && endsUntestedPath(index, refining)) {
        after = RefinementStatus.fresh().forgotten();
      }
      if (!flow.isReachable(index) || (after == null && !refining.get(index))) {
        continue;
      }
      if (after != null) {
        boolean writes = after.isRefined && mayChange(index, expression);
        after = flow.insn(index) instanceof MethodInsnNode ? after.afterCall(index) : after;
        after = writes ? after.afterWrite() : after;
        for (TryCatchBlockNode block : flow.handlers(index)) {
          merge(after, flow.indexOf(block.handler), before, pending);
        }
        if (writes && !overlooked.get(index) && !isMonotonic(expression)) {
          // The checker forgets here, unless an annotation makes the call a guard or a throw.
          after =
              flow.handlers(index).isEmpty()
                  ? after.forgotten()
                  : new RefinementStatus(true, false, only(index), after.guards);
        } else if (isStore(index) && expression.equals(expressions[index])) {
          after = after.forgotten();
        }
      }
      int[] successors = flow.successors(index);
      for (int i = 0; i < successors.length; i++) {
        merge(
            refining.get(index) ? refined(index, i == 0, expression, after) : after,
            successors[i],
            before,
            pending);
      }
    }
    return before;
  }

  /**
   * Whether it is a call in a branch that meets another before anything is tested, as {@code fail}
   * is in {@code if (ready) f = make(); else fail();}.
   */
  private boolean endsUntestedPath(int call, BitSet refining) {
    if (!flow.isReachable(call) || !(flow.insn(call) instanceof MethodInsnNode)) {
      return false;
    }
    for (int index = call; !refining.get(index) && flow.successors(index).length == 1; index++) {
      if (flow.successors(index)[0] != index + 1 || jumpTargets.get(index + 1)) {
        return true;
      }
    }
    return false;
  }

  private static BitSet only(int call) {
    BitSet one = new BitSet();
    one.set(call);
    return one;
  }

  /** Only a null test of the very same expression makes a stale refinement fresh again. */
  private RefinementStatus refined(
      int index,
      boolean fallsThrough,
      RefinedExpression expression,
      @Nullable RefinementStatus state) {
    int opcode = flow.insn(index).getOpcode();
    boolean isNullTest = opcode == Opcodes.IFNULL || opcode == Opcodes.IFNONNULL;
    if (isNullTest && fallsThrough != (opcode == Opcodes.IFNULL)) {
      return state == null ? RefinementStatus.fresh().forgotten() : state;
    }
    return state == null || (isNullTest && expression.equals(operandAt(index, 0)))
        ? RefinementStatus.fresh()
        : state.join(RefinementStatus.fresh());
  }

  private static void merge(
      @Nullable RefinementStatus state,
      int index,
      @Nullable RefinementStatus[] before,
      BitSet pending) {
    RefinementStatus old = before[index];
    RefinementStatus both = state == null ? old : old == null ? state : old.join(state);
    if (!Objects.equals(both, old)) {
      before[index] = both;
      pending.set(index);
    }
  }

  /**
   * A refinement is relied on by a read that is no null test, by a precondition and by a
   * postcondition. Where a local class captures it, it counts as stale at once.
   */
  private void collect(
      RefinedExpression expression,
      @Nullable RefinementStatus[] before,
      BitSet captured,
      List<StaleRead> found) {
    boolean ensures = contracts.has(flow.method(), ContractExpressions.POSTCONDITION);
    for (int index = 0; index < flow.size(); index++) {
      RefinementStatus state = before[index];
      if (state != null && state.isRefined && captured.get(index)) {
        found.add(new StaleRead(expression, index, state.calls, state.guards));
      } else if (state != null
          && state.isStale
          && (requiring.get(index)
              || (ensures && flow.isReturn(index))
              || (expression.equals(expressions[index])
                  && !isStore(index)
                  && !isOnlyTested(index)))) {
        found.add(new StaleRead(expression, index, state.calls, state.guards));
      }
    }
  }

  private boolean isOnlyTested(int read) {
    int opcode = flow.insn(read + 1).getOpcode();
    return opcode == Opcodes.IFNULL
        || opcode == Opcodes.IFNONNULL
        || opcode == Opcodes.INSTANCEOF
        || opcode == Opcodes.POP;
  }

  private boolean isStore(int index) {
    int opcode = flow.insn(index).getOpcode();
    return opcode == Opcodes.PUTFIELD
        || opcode == Opcodes.PUTSTATIC
        || (opcode >= Opcodes.IASTORE && opcode <= Opcodes.SASTORE);
  }
}
