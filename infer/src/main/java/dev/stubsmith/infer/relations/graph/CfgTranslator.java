package dev.stubsmith.infer.relations.graph;

import dev.stubsmith.infer.relations.graph.TranslationState.MalformedCode;
import dev.stubsmith.linear.FlagPartition;
import dev.stubsmith.linear.LinearExpression;
import dev.stubsmith.linear.VariableSort;
import dev.stubsmith.linear.ZeroComparison;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LookupSwitchInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.TableSwitchInsnNode;

/**
 * Builds a method's {@link IntegerCfg} by symbolic execution of the operand stack. Where paths meet
 * with different stacks, the code is copied until they agree again (tail duplication). So {@code
 * return i < n} and {@code check(i < n)} are each seen once with true and once with false.
 */
final class CfgTranslator {
  private static final int MAX_COPIES = 6;
  private static final int MAX_BLOCKS = 4000;
  private static final int MAX_EXCLUDED_CASES = 16;

  private static final List<ZeroComparison> COMPARISONS = List.of(ZeroComparison.values());

  private record Start(int index, List<StackValue> stack) {}

  private final TranslationState state;
  private final InsnList code;
  private final SignatureTranslator signature;
  private final FieldTranslator fields;
  private final CallTranslator calls;
  private final InstructionTranslator instructions;
  private final BitSet leaders = new BitSet();
  private final HandlerEdges handlers;
  private final int[] copies;
  private final List<BasicBlock> blocks = new ArrayList<>();
  private final Map<Start, BasicBlock> started = new HashMap<>();
  private final Deque<Start> pending = new ArrayDeque<>();
  private final Deque<HandlerEdges.Handler> pendingHandlers = new ArrayDeque<>();

  CfgTranslator(TranslationState state) {
    this.state = state;
    code = state.method.body().instructions;
    signature = new SignatureTranslator(state);
    fields = new FieldTranslator(state);
    calls = new CallTranslator(state, fields);
    instructions = new InstructionTranslator(state, signature, fields);
    handlers = new HandlerEdges(state, leaders);
    copies = new int[code.size()];
    for (AbstractInsnNode insn : code) {
      if (insn instanceof JumpInsnNode jump) {
        leaders.set(code.indexOf(jump.label));
      } else if (insn instanceof TableSwitchInsnNode || insn instanceof LookupSwitchInsnNode) {
        cases(insn).values().forEach(leaders::set);
        leaders.set(otherwise(insn));
      } else if (insn instanceof MethodInsnNode call && mayAssert(call)) {
        // The copies for true and false meet again, so that one sees what the assertion cuts off.
        leaders.set(code.indexOf(call) + 1);
      }
    }
  }

  private boolean mayAssert(MethodInsnNode call) {
    return call.desc.indexOf('Z') >= 0
        && IntStream.rangeClosed(0, Type.getArgumentCount(call.desc))
            .anyMatch(
                argument ->
                    !state.context.exits().mayReturn(call, argument, false)
                        || !state.context.exits().mayReturn(call, argument, true));
  }

  @Nullable IntegerCfg translate() {
    try {
      blocks.add(state.block);
      signature.enter();
      goTo(0);
      while (!pending.isEmpty() || !pendingHandlers.isEmpty()) {
        if (blocks.size() > MAX_BLOCKS) {
          return null;
        } else if (pending.isEmpty()) {
          enterHandler(pendingHandlers.remove());
        } else {
          walk(pending.remove());
        }
      }
    } catch (MalformedCode | ArithmeticException e) {
      return null;
    }
    blocks.sort(Comparator.comparingInt(block -> block.index));
    for (int i = 0; i < blocks.size(); i++) {
      blocks.get(i).number = i;
    }
    return new IntegerCfg(
        state.method,
        blocks,
        state.sources,
        state.places,
        state.context.isRelational() ? new FlagPartition(instructions.flags()) : FlagPartition.NONE,
        !state.context.isRelational());
  }

  private void walk(Start start) {
    state.block = Objects.requireNonNull(started.get(start));
    state.stack = new ArrayList<>(start.stack);
    for (state.index = start.index; step(code.get(state.index)); state.index++) {
      fields.afterInstruction();
      if (leaders.get(state.index + 1) || state.index + 1 == code.size()) {
        goTo(state.index + 1);
        return;
      }
    }
  }

  /** Returns whether the block goes on with the next instruction. */
  private boolean step(AbstractInsnNode insn) {
    int opcode = insn.getOpcode();
    fields.beforeInstruction();
    if (insn instanceof JumpInsnNode jump) {
      jump(jump);
    } else if (insn instanceof TableSwitchInsnNode || insn instanceof LookupSwitchInsnNode) {
      select(insn);
    } else if (opcode >= Opcodes.IRETURN && opcode <= Opcodes.RETURN) {
      signature.leave(
          opcode == Opcodes.RETURN ? StackValue.of(LinearExpression.ZERO, 1) : state.pop());
      fields.finishConstruction();
    } else if (opcode == Opcodes.ATHROW) {
      fields.escape(state.pop());
    } else if (insn instanceof MethodInsnNode call) {
      CallTranslator.CallResult outcome = calls.call(call);
      if (outcome == null) {
        return true;
      }
      for (boolean result : List.of(false, true)) {
        branch(
            state.index + 1,
            () -> {
              outcome.learn(result);
              state.push(StackValue.of(LinearExpression.constant(result ? 1 : 0), 1));
            });
      }
    } else {
      if (insn instanceof InvokeDynamicInsnNode dynamic) {
        calls.dynamic(dynamic);
      } else if (opcode >= 0) {
        instructions.translate(insn);
        List<HandlerEdges.Handler> around = handlers.after(state.index);
        if (!around.isEmpty()) {
          around.forEach(this::linkHandler);
          state.block = follow(state.block);
        }
      }
      return true;
    }
    return false;
  }

  private void jump(JumpInsnNode jump) {
    int opcode = jump.getOpcode();
    int target = code.indexOf(jump.label);
    if (opcode >= Opcodes.IFEQ && opcode <= Opcodes.IF_ICMPLE) {
      LinearExpression right =
          opcode >= Opcodes.IF_ICMPEQ ? state.pop().amount() : LinearExpression.ZERO;
      LinearExpression difference = state.pop().amount().minus(right);
      ZeroComparison comparison = COMPARISONS.get((opcode - Opcodes.IFEQ) % COMPARISONS.size());
      test(state.index + 1, comparison.negated(), difference);
      test(target, comparison, difference);
      return;
    }
    if (opcode != Opcodes.GOTO) {
      state.pop(opcode == Opcodes.IF_ACMPEQ || opcode == Opcodes.IF_ACMPNE ? 2 : 1);
      branch(state.index + 1, () -> {});
    }
    goTo(target);
  }

  private void test(int target, ZeroComparison comparison, LinearExpression difference) {
    if (!difference.isConstant()) {
      branch(target, () -> state.emit(new IntegerOp.Guard(comparison, difference)));
    } else if (comparison.holdsOf(difference.constant())) {
      branch(target, () -> {});
    }
  }

  private void select(AbstractInsnNode insn) {
    LinearExpression value = state.pop().amount();
    NavigableMap<Integer, Integer> cases = cases(insn);
    cases.values().removeIf(target -> target == otherwise(insn));
    Map<Integer, TreeSet<Integer>> keysByTarget = new TreeMap<>();
    cases.forEach(
        (key, target) -> keysByTarget.computeIfAbsent(target, unused -> new TreeSet<>()).add(key));
    keysByTarget.forEach(
        (target, keys) ->
            branch(
                target,
                () -> {
                  state.emit(
                      new IntegerOp.Guard(
                          ZeroComparison.GREATER_OR_EQUAL, value.plus(-(long) keys.first())));
                  state.emit(
                      new IntegerOp.Guard(
                          ZeroComparison.LESS_OR_EQUAL, value.plus(-(long) keys.last())));
                }));
    state.block = follow(state.block);
    if (cases.size() <= MAX_EXCLUDED_CASES) {
      // Only a value at the edge of what is possible can be excluded, so work inwards from both.
      for (Set<Integer> keys : List.of(cases.navigableKeySet(), cases.descendingKeySet())) {
        keys.forEach(
            key ->
                state.emit(new IntegerOp.Guard(ZeroComparison.NOT_EQUAL, value.plus(-(long) key))));
      }
    }
    goTo(otherwise(insn));
  }

  private NavigableMap<Integer, Integer> cases(AbstractInsnNode insn) {
    NavigableMap<Integer, Integer> cases = new TreeMap<>();
    if (insn instanceof TableSwitchInsnNode table) {
      for (int i = 0; i < table.labels.size(); i++) {
        cases.put(table.min + i, code.indexOf(table.labels.get(i)));
      }
    } else if (insn instanceof LookupSwitchInsnNode lookup) {
      for (int i = 0; i < lookup.labels.size(); i++) {
        cases.put(lookup.keys.get(i), code.indexOf(lookup.labels.get(i)));
      }
    }
    return cases;
  }

  private int otherwise(AbstractInsnNode insn) {
    return code.indexOf(
        insn instanceof TableSwitchInsnNode table
            ? table.dflt
            : ((LookupSwitchInsnNode) insn).dflt);
  }

  /** Adds an edge with steps of its own. No step may be added to the current block afterwards. */
  private void branch(int target, Runnable steps) {
    BasicBlock from = state.block;
    List<StackValue> stack = state.stack;
    state.block = follow(from);
    state.stack = new ArrayList<>(stack);
    steps.run();
    goTo(target);
    state.block = from;
    state.stack = stack;
  }

  private BasicBlock follow(BasicBlock from) {
    BasicBlock block = new BasicBlock(state.index);
    blocks.add(block);
    from.successors.add(block);
    return block;
  }

  /** Ends the current block with an edge. */
  private void goTo(int target) {
    if (target >= code.size()) {
      throw new MalformedCode();
    }
    int from = state.index;
    boolean known = started.containsKey(new Start(target, state.stack));
    if (!state.stack.isEmpty() && (target <= from || (!known && copies[target] >= MAX_COPIES))) {
      forgetStack(target);
    }
    link(from, new Start(target, List.copyOf(state.stack)));
  }

  private void link(int from, Start start) {
    BasicBlock block = started.get(start);
    if (block == null) {
      block = new BasicBlock(start.index);
      blocks.add(block);
      started.put(start, block);
      pending.add(start);
      copies[start.index]++;
    }
    state.block.successors.add(block);
    handlers.entered(from, start.index).forEach(this::linkHandler);
  }

  private void linkHandler(HandlerEdges.Handler handler) {
    if (handler.entry == null) {
      handler.entry = new BasicBlock(handler.index);
      handler.entry.isHandler = true;
      blocks.add(handler.entry);
      pendingHandlers.add(handler);
    }
    if (!handler.entry.equals(state.block)) {
      state.block.successors.add(handler.entry);
    }
  }

  /** Havocs the stack, so that paths can merge. Only {@code this} keeps its identity. */
  private void forgetStack(int target) {
    int from = state.index;
    state.block = follow(state.block);
    state.index = target;
    for (int depth = 0; depth < state.stack.size(); depth++) {
      StackValue old = state.stack.get(depth);
      int variable = state.temporary(-1 - depth, VariableSort.LONG);
      state.emit(new IntegerOp.Derivation(List.of(old.amount()), true));
      state.emit(new IntegerOp.Forget(variable));
      state.stack.set(
          depth,
          StackValue.of(LinearExpression.of(variable), old.size())
              .at(state.isThis(old.place()) ? old.place() : null));
    }
    state.index = from;
  }

  private void enterHandler(HandlerEdges.Handler handler) {
    state.block = Objects.requireNonNull(handler.entry);
    state.index = handler.index;
    state.stack = new ArrayList<>();
    state.clobber(handler::mayHaveChanged, null);
    link(-1, new Start(handler.index, List.of(state.unknown(Type.getType(Throwable.class)))));
  }
}
