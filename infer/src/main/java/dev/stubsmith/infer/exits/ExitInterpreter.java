package dev.stubsmith.infer.exits;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.exits.ExitKey.AssumedArgument;
import dev.stubsmith.infer.flow.EvidenceChain;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.flow.StaticTypes;
import dev.stubsmith.infer.flow.ValueOrigins;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.TryCatchBlockNode;

/**
 * A reachability analysis of one method that stops at calls which do not return, and follows a
 * known boolean argument through branches.
 */
final class ExitInterpreter {
  private final AnalysisContext context;
  private final ClassInfo throwable;
  private final MethodFlow flow;
  private final ExitKey run;
  private final Function<ExitKey, ExitSummary> others;
  private final BitSet reached = new BitSet();
  private final Deque<Integer> pending = new ArrayDeque<>();
  private boolean usedPartialKnowledge;
  private ExitSummary exit = ExitSummary.NEVER;

  ExitInterpreter(
      AnalysisContext context,
      ClassInfo throwable,
      MethodFlow flow,
      ExitKey run,
      Function<ExitKey, ExitSummary> others) {
    this.context = context;
    this.throwable = throwable;
    this.flow = flow;
    this.run = run;
    this.others = others;
  }

  ExitSummary walk() {
    reach(0);
    // A boolean's value is judged by the origins reached so far, so go round until none is added.
    for (int before = -1; before != reached.cardinality() && !exit.returns(); ) {
      before = reached.cardinality();
      while (!pending.isEmpty() && !exit.returns()) {
        visit(pending.pop());
      }
      if (usedPartialKnowledge) {
        reached.stream().forEach(pending::add);
      }
    }
    // Asking for all callees now saves discovering them one evaluation at a time.
    for (int index = 0; index < flow.size() && exit.equals(ExitSummary.NEVER); index++) {
      if (flow.insn(index) instanceof MethodInsnNode
          && flow.isReachable(index)
          && !reached.get(index)) {
        ofCall(index);
      }
    }
    return exit;
  }

  private void reach(int index) {
    if (!reached.get(index)) {
      reached.set(index);
      pending.push(index);
    }
  }

  private void visit(int index) {
    AbstractInsnNode insn = flow.insn(index);
    int[] next = flow.successors(index);
    for (TryCatchBlockNode block : flow.handlers(index)) {
      reach(flow.indexOf(block.handler));
    }
    if (flow.isReturn(index)) {
      exit = ExitSummary.returning(EvidenceChain.at(flow, index, "returns", ""));
    } else if (insn.getOpcode() == Opcodes.ATHROW) {
      flow.operand(index, 0).stream()
          .filter(this::isLive)
          .forEach(origin -> throwAt(index, origin));
      usedPartialKnowledge |= flow.operand(index, 0).count() > 1;
    } else if (insn instanceof MethodInsnNode call) {
      ExitSummary callee = ofCall(index);
      if (!callee.returns()) {
        MethodInfo named = Objects.requireNonNull(context.hierarchy().resolve(call));
        leave(
            index,
            callee.thrown(),
            callee.halts(),
            EvidenceChain.call(flow, index, named, callee.evidence()));
        return;
      }
    } else if (insn.getOpcode() == Opcodes.IFEQ || insn.getOpcode() == Opcodes.IFNE) {
      Boolean value = truth(flow.operand(index, 0));
      if (value != null) {
        next = new int[] {next[value == (insn.getOpcode() == Opcodes.IFNE) ? 1 : 0]};
      }
    }
    for (int successor : next) {
      reach(successor);
    }
  }

  private void throwAt(int index, int origin) {
    boolean caught = !ValueOrigins.isArgument(origin) && flow.insn(origin) instanceof LabelNode;
    if (caught && isFinallyBlock(origin)) {
      // What passes through a finally block was recorded where it was raised.
      return;
    }
    Type type = StaticTypes.of(flow, origin);
    ClassInfo named =
        type.getSort() == Type.OBJECT ? context.program().find(type.getInternalName()) : null;
    ClassInfo thrown =
        named != null && context.hierarchy().isSubtype(named, throwable.name()) ? named : throwable;
    leave(index, thrown, false, EvidenceChain.at(flow, index, "throws", thrown));
  }

  private boolean isFinallyBlock(int handler) {
    return flow.method().body().tryCatchBlocks.stream()
        .anyMatch(block -> block.type == null && flow.indexOf(block.handler) == handler);
  }

  private void leave(int index, @Nullable ClassInfo thrown, boolean halts, EvidenceChain evidence) {
    boolean escapes =
        thrown != null
            && flow.handlers(index).stream()
                .noneMatch(
                    block ->
                        block.type != null && context.hierarchy().isSubtype(thrown, block.type));
    if (escapes || halts) {
      exit =
          exit.or(
              new ExitSummary(false, escapes ? thrown : null, halts, evidence),
              context.hierarchy());
    }
  }

  private ExitSummary ofCall(int index) {
    ExitKey started = ExitEquations.started(context, flow, index, null, run.libraryDepth());
    if (started == null) {
      return ExitSummary.UNKNOWN;
    }
    ExitSummary result = others.apply(started);
    // An assertion's condition may pass through many overloads before anything tests it.
    int depth =
        run.given() == null
            ? started.libraryDepth()
            : Math.min(started.libraryDepth(), run.libraryDepth());
    for (AssumedArgument given : ExitAnnotations.cases(started.method())) {
      boolean applies =
          given.argument() < flow.operandCount(index)
              && Objects.equals(truth(flow.operand(index, given.argument())), given.value());
      if (applies) {
        ExitSummary narrower =
            others.apply(new ExitKey(started.method(), started.dispatched(), given, depth));
        result = result.returns() ? narrower : result;
      }
    }
    return result;
  }

  /** The value of a boolean, if all its live origins agree on one. */
  private @Nullable Boolean truth(ValueOrigins value) {
    Boolean agreed = null;
    for (int i = 0; i < value.count(); i++) {
      int origin = value.get(i);
      if (isLive(origin)) {
        Boolean one = truth(origin);
        if (one == null || (agreed != null && !agreed.equals(one))) {
          return null;
        }
        agreed = one;
      }
    }
    usedPartialKnowledge |= agreed != null && value.count() > 1;
    return agreed;
  }

  private @Nullable Boolean truth(int origin) {
    if (ValueOrigins.isArgument(origin)) {
      AssumedArgument given = run.given();
      if (given != null && given.argument() == ValueOrigins.argument(origin)) {
        return given.value();
      }
      return null;
    }
    int opcode = flow.insn(origin).getOpcode();
    if (opcode == Opcodes.ICONST_0 || opcode == Opcodes.ICONST_1) {
      return opcode == Opcodes.ICONST_1;
    }
    return null;
  }

  private boolean isLive(int origin) {
    return ValueOrigins.isArgument(origin) || reached.get(origin);
  }
}
