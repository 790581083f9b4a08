package dev.stubsmith.infer.nullness.guard;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.exits.ExitFindings;
import dev.stubsmith.infer.exits.ExitsAnalysis;
import dev.stubsmith.infer.fact.Fact;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.nullness.flow.MethodNullness;
import dev.stubsmith.infer.nullness.model.SlotResolver;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.claim.Claim;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * The exit analysis's facts about callees, as a checker that is given them will read them.
 * Thread-safe.
 */
public final class ThrowingCalls {
  private final ExitFindings exits;
  private final SlotResolver slots;
  private final Map<MethodInfo, Fact> facts = new HashMap<>();

  public ThrowingCalls(AnalysisContext context) {
    exits = context.findings(new ExitsAnalysis());
    slots = new SlotResolver(context.hierarchy());
    for (Fact fact : exits.facts()) {
      // A class whose name is not legal in source cannot be found again from a claim.
      MethodInfo method = context.program().method(fact.claim().member());
      if (method != null) {
        facts.put(method, fact);
      }
    }
  }

  public boolean mayReturn(MethodInsnNode call) {
    return factAbout(call) == null || exits.mayReturn(call);
  }

  public boolean mayReturn(MethodInsnNode call, int argument, boolean value) {
    return factAbout(call) == null || exits.mayReturn(call, argument, value);
  }

  /** The instructions from which a return can be reached without an exception. */
  public BitSet mayLeadToReturn(MethodFlow flow) {
    BitSet found = new BitSet();
    for (int before = -1; before != found.cardinality(); ) {
      before = found.cardinality();
      for (int index = found.previousClearBit(flow.size() - 1);
          index >= 0;
          index = found.previousClearBit(index - 1)) {
        boolean leads = flow.isReturn(index);
        for (int successor : flow.successors(index)) {
          leads |= found.get(successor);
        }
        found.set(
            index,
            leads
                && flow.isReachable(index)
                && !(flow.insn(index) instanceof MethodInsnNode call && !mayReturn(call)));
      }
    }
    return found;
  }

  /** The claims that a checker needs in order to follow the same paths as a dataflow did. */
  public List<Claim> claimsFor(MethodNullness run) {
    return run.guardCalls()
        .mapToObj(index -> Objects.requireNonNull(factAbout(run.flow().insn(index))))
        .filter(Fact::isNew)
        .map(Fact::claim)
        .distinct()
        .toList();
  }

  private @Nullable Fact factAbout(AbstractInsnNode call) {
    MethodInfo callee = slots.callee(call);
    return callee == null ? null : facts.get(callee);
  }
}
