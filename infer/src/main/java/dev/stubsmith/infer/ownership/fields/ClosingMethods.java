package dev.stubsmith.infer.ownership.fields;

import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.ownership.model.MethodGoal;
import dev.stubsmith.infer.ownership.model.OwnershipContext;
import dev.stubsmith.infer.ownership.model.ResourceExpression;
import dev.stubsmith.infer.ownership.prove.ProofTable;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.objectweb.asm.tree.AbstractInsnNode;

/**
 * A may-analysis of which methods of a field's class close it on some path, and never open it
 * again.
 */
final class ClosingMethods {
  private final OwnershipContext model;
  private final ProofTable proofs;
  private final FieldInfo field;
  private final Set<MethodInfo> closing = new HashSet<>();
  private final Set<MethodInfo> opening = new HashSet<>();
  private final Map<MethodInfo, List<MethodInfo>> callers = new HashMap<>();

  ClosingMethods(OwnershipContext model, ProofTable proofs, FieldInfo field) {
    this.model = model;
    this.proofs = proofs;
    this.field = field;
    field.owner().methods().forEach(this::scan);
  }

  /** Those that do so, themselves or through helpers, without calling a method of that name. */
  Set<MethodInfo> bypassing(String disposer) {
    Set<MethodInfo> ending = withCallers(closing, disposer);
    ending.removeAll(withCallers(opening, disposer));
    return ending;
  }

  private Set<MethodInfo> withCallers(Set<MethodInfo> methods, String barrier) {
    Set<MethodInfo> found = new HashSet<>();
    Deque<MethodInfo> pending = new ArrayDeque<>(methods);
    while (!pending.isEmpty()) {
      MethodInfo method = pending.remove();
      if (!method.name().equals(barrier) && found.add(method)) {
        pending.addAll(callers.getOrDefault(method, List.of()));
      }
    }
    return found;
  }

  private void scan(MethodInfo method) {
    MethodFlow flow = model.context().flows().of(method);
    for (int index = 0; flow != null && index < flow.size(); index++) {
      if (!flow.isReachable(index)) {
        continue;
      }
      AbstractInsnNode insn = flow.insn(index);
      MethodInfo callee = model.callee(insn);
      if (callee != null) {
        callers.computeIfAbsent(callee, key -> new ArrayList<>()).add(method);
        if (closesAt(flow, index, callee)) {
          closing.add(method);
        }
      } else if (model.storesValue(flow, index, field)) {
        opening.add(method);
      }
    }
  }

  private boolean closesAt(MethodFlow flow, int index, MethodInfo callee) {
    for (int position = 0; position < flow.operandCount(index); position++) {
      boolean passesField =
          flow.operand(index, position).stream()
              .anyMatch(origin -> origin >= 0 && field.equals(model.field(flow.insn(origin))));
      for (String name : passesField ? model.resources().of(field) : List.<String>of()) {
        if (callee.name().equals(name)
            || proofs
                .of(
                    new MethodGoal.CallsMethod(
                        callee, ResourceExpression.of(position), name, false))
                .isWitnessed()) {
          return true;
        }
      }
    }
    return false;
  }
}
