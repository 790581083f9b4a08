package dev.stubsmith.infer.exits;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.fact.EvidenceStep;
import dev.stubsmith.infer.flow.InstructionSite;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.program.CallTargets;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * A path that shows how a method returns. Where its last act is to call a method of the inputs,
 * that callee is what failed to throw, so the path goes on into it.
 */
final class ReturnWitness {
  private ReturnWitness() {}

  static List<EvidenceStep> to(InstructionSite returning, AnalysisContext context, int maxCalls) {
    List<EvidenceStep> chain = new ArrayList<>();
    MethodFlow flow = Objects.requireNonNull(context.flows().of(returning.method()));
    int index = returning.index();
    while (chain.size() < maxCalls) {
      int call = lastCall(flow, index);
      MethodFlow callee = call < 0 ? null : soleTarget(context, (MethodInsnNode) flow.insn(call));
      OptionalInt calleeReturn =
          callee == null
              ? OptionalInt.empty()
              : IntStream.range(0, callee.size()).filter(callee::isReturn).findFirst();
      if (callee == null || calleeReturn.isEmpty()) {
        break;
      }
      chain.add(flow.step(call, "calls " + callee.method()));
      flow = callee;
      index = calleeReturn.getAsInt();
    }
    chain.add(flow.step(index, "returns"));
    return chain;
  }

  /** The call just before a return, with at most a placeholder result in between; or -1. */
  private static int lastCall(MethodFlow flow, int returning) {
    for (int index = returning - 1; index >= 0; index--) {
      int opcode = flow.insn(index).getOpcode();
      if (flow.insn(index) instanceof MethodInsnNode) {
        return index;
      }
      if (opcode > Opcodes.DCONST_1 && opcode != Opcodes.POP && opcode != Opcodes.CHECKCAST) {
        break;
      }
    }
    return -1;
  }

  private static @Nullable MethodFlow soleTarget(AnalysisContext context, MethodInsnNode call) {
    MethodInfo named = context.hierarchy().resolve(call);
    return named != null
            && named.owner().isInput()
            && context.dispatch().of(call) instanceof CallTargets.Known known
            && known.methods().size() == 1
        ? context.flows().of(known.methods().get(0))
        : null;
  }
}
