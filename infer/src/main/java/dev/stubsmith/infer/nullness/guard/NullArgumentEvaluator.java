package dev.stubsmith.infer.nullness.guard;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.flow.EvidenceChain;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.flow.ValueOrigins;
import dev.stubsmith.infer.nullness.flow.MethodNullness;
import dev.stubsmith.infer.program.Dispatch;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * Conditional constant propagation through a library method, given that one argument is null. It
 * follows the null, and booleans computed from it, a few calls deep. No checker verifies a
 * library's stub, so this may reason in ways that a checker cannot. Thread-safe.
 */
final class NullArgumentEvaluator {
  private static final int MAX_DEPTH = 5;
  private static final int MAX_INSTRUCTIONS = 300;
  private static final int MAX_THROWING_HELPER = 30;
  private static final int NO_ARGUMENT = -1;

  /** Stands for the null, among the int constants. */
  private static final Long NULL = Long.MIN_VALUE;

  /**
   * What a call does under the assumption.
   *
   * @param result the int or boolean that it always returns, if any
   * @param harmless whether it neither fails, nor writes, nor returns what may be null
   * @param test where the argument is tested, if it is
   */
  record NullArgumentOutcome(
      boolean mayReturn, @Nullable Long result, boolean harmless, @Nullable EvidenceChain test) {
    static final NullArgumentOutcome UNKNOWN = new NullArgumentOutcome(true, null, false, null);
  }

  private record AssumedCall(MethodInfo method, int argument, Long value, int depth) {}

  private final AnalysisContext context;
  private final Map<AssumedCall, NullArgumentOutcome> known = new ConcurrentHashMap<>();

  NullArgumentEvaluator(AnalysisContext context) {
    this.context = context;
  }

  NullArgumentOutcome givenNull(MethodInfo method, int argument) {
    return method.isOverridable()
        ? NullArgumentOutcome.UNKNOWN
        : evaluate(new AssumedCall(method, argument, NULL, 0));
  }

  private NullArgumentOutcome evaluate(AssumedCall call) {
    NullArgumentOutcome outcome = known.get(call);
    if (outcome == null) {
      MethodInfo method = call.method();
      int limit = call.argument() == NO_ARGUMENT ? MAX_THROWING_HELPER : MAX_INSTRUCTIONS;
      boolean readable =
          call.depth() <= MAX_DEPTH
              && method.hasBody()
              && method.body().instructions.size() <= limit;
      MethodFlow flow = readable ? context.flows().of(method) : null;
      outcome = flow == null ? NullArgumentOutcome.UNKNOWN : new AssumedRun(flow, call).evaluate();
      known.put(call, outcome);
    }
    return outcome;
  }

  /** One method's reachable instructions. A value is constant if all its reached origins agree. */
  private final class AssumedRun {
    private final MethodFlow flow;
    private final AssumedCall given;
    private final BitSet reached = new BitSet();
    private final Map<Integer, NullArgumentOutcome> calls = new HashMap<>();
    private final Set<@Nullable Long> results = new HashSet<>();
    private boolean harmless = true;
    private @Nullable EvidenceChain test;

    AssumedRun(MethodFlow flow, AssumedCall given) {
      this.flow = flow;
      this.given = given;
    }

    NullArgumentOutcome evaluate() {
      reached.set(0);
      Map<Integer, NullArgumentOutcome> before = Map.of();
      for (int count = 0; count != reached.cardinality() || !before.equals(calls); ) {
        count = reached.cardinality();
        before = Map.copyOf(calls);
        for (int index = 0; index >= 0; index = reached.nextSetBit(index + 1)) {
          flow.handlers(index).forEach(block -> reached.set(flow.indexOf(block.handler)));
          for (int successor : visit(index)) {
            reached.set(successor);
          }
        }
      }
      return new NullArgumentOutcome(
          !results.isEmpty(),
          results.size() == 1 ? results.iterator().next() : null,
          harmless,
          test);
    }

    private int[] visit(int index) {
      AbstractInsnNode insn = flow.insn(index);
      int opcode = insn.getOpcode();
      int[] next = flow.successors(index);
      Long first = flow.operandCount(index) == 0 ? null : valueOf(flow.operand(index, 0));
      if (MethodNullness.dereferences(insn)) {
        harmless = false;
        if (NULL.equals(first)) {
          return new int[0];
        }
      }
      if (insn instanceof MethodInsnNode call) {
        return call(index, call).mayReturn() ? next : new int[0];
      }
      if (flow.isReturn(index)) {
        results.add(opcode == Opcodes.IRETURN ? first : null);
        harmless &=
            opcode != Opcodes.ARETURN
                || flow.operand(index, 0).stream()
                    .allMatch(
                        origin ->
                            !isLive(origin)
                                || (!ValueOrigins.isArgument(origin)
                                    && flow.insn(origin).getOpcode() == Opcodes.LDC));
      }
      harmless &=
          opcode != Opcodes.PUTSTATIC
              && opcode != Opcodes.INVOKEDYNAMIC
              && !(opcode >= Opcodes.IDIV && opcode <= Opcodes.DREM)
              && opcode != Opcodes.NEWARRAY
              && opcode != Opcodes.ANEWARRAY
              && (opcode != Opcodes.CHECKCAST || NULL.equals(first));
      if (MethodNullness.isTest(insn) && NULL.equals(first) && test == null) {
        test = EvidenceChain.at(flow, index, "tests it for null", "");
      }
      Boolean jumps = first == null ? null : jumps(opcode, first);
      return jumps == null ? next : new int[] {next[jumps ? 1 : 0]};
    }

    private static @Nullable Boolean jumps(int opcode, long value) {
      return switch (opcode) {
        case Opcodes.IFNULL -> true;
        case Opcodes.IFNONNULL -> false;
        case Opcodes.IFEQ -> value == 0;
        case Opcodes.IFNE -> value != 0;
        case Opcodes.IFLT -> value < 0;
        case Opcodes.IFGE -> value >= 0;
        case Opcodes.IFGT -> value > 0;
        case Opcodes.IFLE -> value <= 0;
        default -> null;
      };
    }

    private NullArgumentOutcome call(int index, MethodInsnNode call) {
      MethodInfo callee = context.hierarchy().resolve(call);
      NullArgumentOutcome outcome = NullArgumentOutcome.UNKNOWN;
      if (callee != null
          && !(Dispatch.isVirtual(call) && callee.isOverridable())
          && !callee.owner().isInput()) {
        int argument = assumedArgument(index, callee);
        // Any other call matters only if it is what throws.
        if (argument != NO_ARGUMENT || (test != null || !NULL.equals(given.value()))) {
          Long value =
              argument == NO_ARGUMENT
                  ? Long.valueOf(0)
                  : Objects.requireNonNull(valueOf(flow.operand(index, argument)));
          outcome =
              NullArgumentEvaluator.this.evaluate(
                  new AssumedCall(callee, argument, value, given.depth() + 1));
        }
      }
      if (test == null && outcome.test() != null && callee != null) {
        test = EvidenceChain.call(flow, index, callee, outcome.test());
      }
      harmless &= outcome.harmless();
      calls.put(index, new NullArgumentOutcome(outcome.mayReturn(), outcome.result(), false, null));
      return outcome;
    }

    /** The operand that is the null, or else a boolean of known value. */
    private int assumedArgument(int index, MethodInfo callee) {
      int found = NO_ARGUMENT;
      List<Type> types = callee.argumentTypes();
      for (int argument = Math.min(types.size(), flow.operandCount(index)) - 1;
          argument >= 0;
          argument--) {
        Long value = valueOf(flow.operand(index, argument));
        if (NULL.equals(value)) {
          return argument;
        }
        found = value != null && types.get(argument).getSort() == Type.BOOLEAN ? argument : found;
      }
      return found;
    }

    private @Nullable Long valueOf(ValueOrigins value) {
      Long agreed = null;
      for (int i = 0; i < value.count(); i++) {
        if (isLive(value.get(i))) {
          Long one = valueOf(value.get(i));
          if (one == null || (agreed != null && !agreed.equals(one))) {
            return null;
          }
          agreed = one;
        }
      }
      return agreed;
    }

    private @Nullable Long valueOf(int origin) {
      if (ValueOrigins.isArgument(origin)) {
        return ValueOrigins.argument(origin) == given.argument() ? given.value() : null;
      }
      int opcode = flow.insn(origin).getOpcode();
      if (opcode >= Opcodes.ICONST_M1 && opcode <= Opcodes.ICONST_5) {
        return (long) opcode - Opcodes.ICONST_0;
      }
      if (opcode == Opcodes.INSTANCEOF && NULL.equals(valueOf(flow.operand(origin, 0)))) {
        return 0L;
      }
      NullArgumentOutcome called = calls.get(origin);
      return called == null ? null : called.result();
    }

    private boolean isLive(int origin) {
      return ValueOrigins.isArgument(origin) || reached.get(origin);
    }
  }
}
