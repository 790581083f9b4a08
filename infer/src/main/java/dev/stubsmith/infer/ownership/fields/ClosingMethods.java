package dev.stubsmith.infer.ownership.fields;

import dev.stubsmith.infer.fact.EvidenceStep;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.ownership.model.InstructionQueries;
import dev.stubsmith.infer.ownership.model.OwnershipContext;
import dev.stubsmith.infer.ownership.prove.ProofTable;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.LambdaInsn;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * A may-analysis of which methods of a field's class close it on some path, and which open it
 * again.
 */
final class ClosingMethods {
  private final OwnershipContext model;
  private final ProofTable proofs;
  private final FieldInfo field;
  private final Map<MethodInfo, EvidenceStep> closing = new LinkedHashMap<>();
  private final Set<MethodInfo> opening = new HashSet<>();
  private final Map<MethodInfo, Map<MethodInfo, EvidenceStep>> callers = new HashMap<>();

  ClosingMethods(OwnershipContext model, ProofTable proofs, FieldInfo field) {
    this.model = model;
    this.proofs = proofs;
    this.field = field;
    field.owner().methods().forEach(this::scan);
    model.refills().sites(model.contents(field)).forEach(site -> opening.add(site.method()));
  }

  /**
   * Those that end its life, themselves or through helpers, without calling a method of these
   * names.
   */
  Set<MethodInfo> bypassing(Collection<String> disposers) {
    Set<MethodInfo> ending = new LinkedHashSet<>(withCallers(closing, disposers).keySet());
    ending.removeAll(
        withCallers(
                opening.stream()
                    .collect(Collectors.toMap(method -> method, method -> method.step(0, ""))),
                disposers)
            .keySet());
    return ending;
  }

  /** All that may close it, each with the place where it does. */
  Map<MethodInfo, EvidenceStep> all() {
    return withCallers(closing, List.of());
  }

  /** The closing methods that this one calls. */
  List<MethodInfo> helpersOf(MethodInfo method) {
    return all().keySet().stream()
        .filter(helper -> callers.getOrDefault(helper, Map.of()).containsKey(method))
        .toList();
  }

  private Map<MethodInfo, EvidenceStep> withCallers(
      Map<MethodInfo, EvidenceStep> methods, Collection<String> barriers) {
    Map<MethodInfo, EvidenceStep> found = new LinkedHashMap<>();
    Deque<Map.Entry<MethodInfo, EvidenceStep>> pending = new ArrayDeque<>(methods.entrySet());
    while (!pending.isEmpty()) {
      Map.Entry<MethodInfo, EvidenceStep> next = pending.remove();
      if (!barriers.contains(next.getKey().name())
          && found.putIfAbsent(next.getKey(), next.getValue()) == null) {
        pending.addAll(callers.getOrDefault(next.getKey(), Map.of()).entrySet());
      }
    }
    return found;
  }

  /** Closing after a failure is left out: any method may do that. */
  private void scan(MethodInfo method) {
    MethodFlow flow = model.context().flows().of(method);
    if (flow == null) {
      return;
    }
    String action = "closes " + field.name() + " on some path";
    if (model.contents(field).elements()
        && !method.isStatic()
        && model.closing(method, field, false).stream()
            .allMatch(goal -> proofs.of(goal).isWitnessed())) {
      closing.put(method, method.step(method.firstLine(), action));
    }
    PossibleDisposal disposal = new PossibleDisposal(model, proofs, model.resources().of(field));
    InstructionQueries.normalPaths(flow).stream()
        .forEach(
            index -> {
              AbstractInsnNode insn = flow.insn(index);
              MethodInsnNode target =
                  insn instanceof LambdaInsn lambda ? InstructionQueries.target(lambda) : null;
              MethodInfo callee = model.callee(target == null ? insn : target);
              if (callee != null && flow.isThis(index, 0)) {
                callers
                    .computeIfAbsent(callee, key -> new LinkedHashMap<>())
                    .putIfAbsent(method, flow.step(index, "calls " + callee + ", which " + action));
              }
              if (disposal.at(
                  flow,
                  index,
                  value ->
                      value.stream()
                          .anyMatch(
                              origin ->
                                  origin >= 0 && field.equals(model.field(flow.insn(origin)))))) {
                closing.putIfAbsent(method, flow.step(index, action));
              }
            });
  }
}
