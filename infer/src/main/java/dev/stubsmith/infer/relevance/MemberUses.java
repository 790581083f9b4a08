package dev.stubsmith.infer.relevance;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.fact.EvidenceStep;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.flow.ValueOrigins;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.claim.Member;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.InsnList;

/** The lines at which a checker reads an annotation on a member's type or declaration. */
final class MemberUses {
  private final AnalysisContext context;
  private final Map<Member, List<EvidenceStep>> sites = new HashMap<>();

  MemberUses(AnalysisContext context) {
    this.context = context;
    for (MethodInfo method : context.program().inputMethods()) {
      InsnList instructions = method.body().instructions;
      for (int index = 0; index < instructions.size() && !method.has(Opcodes.ACC_BRIDGE); index++) {
        MemberAccess access = MemberAccess.of(instructions.get(index), context.hierarchy());
        if (access.field() != null) {
          add(
              access.field().member(),
              method,
              index,
              (access.isWrite() ? "assigns " : "reads ") + access.field().name());
        } else if (access.callee() != null) {
          addCall(access.callee(), method, index);
        }
      }
    }
  }

  private void addCall(MethodInfo callee, MethodInfo caller, int index) {
    add(callee.member(), caller, index, "calls " + callee);
    if (callee.isConstructor()) {
      add(callee.owner().member(), caller, index, "calls " + callee);
    }
  }

  private void add(Member member, MethodInfo user, int index, String action) {
    sites
        .computeIfAbsent(member, unused -> new ArrayList<>())
        .add(user.step(user.line(index), action));
  }

  /** For a parameter, its uses in the body come first. */
  List<EvidenceStep> of(Claim claim) {
    List<EvidenceStep> steps = new ArrayList<>();
    int parameter = claim.target().parameter();
    MethodInfo method = parameter > 0 ? context.program().method(claim.member()) : null;
    MethodFlow flow =
        method == null || !method.owner().isInput() ? null : context.flows().of(method);
    for (int index = 0; flow != null && index < flow.size(); index++) {
      for (int operand = 0; operand < flow.operandCount(index); operand++) {
        if (flow.operand(index, operand)
            .contains(ValueOrigins.ofArgument(flow.method().argumentOf(parameter)))) {
          steps.add(flow.step(index, "uses parameter " + parameter));
        }
      }
    }
    steps.addAll(sites.getOrDefault(claim.member(), List.of()));
    return steps.stream().distinct().toList();
  }
}
