package dev.stubsmith.infer.ownership.model;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.flow.InstructionSite;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.LambdaInsn;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.semantics.ElementAccess;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * A backward reachability query over the call graph: whether a call may put a new value into a
 * field, or a new element into the field's collection. Storing null does not count.
 */
public final class RefillQuery {
  private final AnalysisContext context;
  private final ConfinedContainers confined;
  private final Map<ResourceExpression, Set<MethodInfo>> refilling = new ConcurrentHashMap<>();

  private final Map<MethodInfo, MethodInfo[]> predecessors = new ConcurrentHashMap<>();

  RefillQuery(AnalysisContext context, ConfinedContainers confined) {
    this.context = context;
    this.confined = confined;
  }

  public boolean by(MethodFlow flow, int index, ResourceExpression subject) {
    FieldInfo field = subject.field();
    if (field == null
        || (field.isFinal() && !subject.elements())
        || !(flow.insn(index) instanceof MethodInsnNode call)) {
      return false;
    }
    if (!field.owner().isInput()) {
      return flow.isThis(index, 0)
          && sites(subject).stream().anyMatch(site -> !site.method().isConstructor());
    }
    MethodInfo callee = context.hierarchy().resolve(call);
    if (callee != null && callee.isConstructor() && !flow.isConstructorChain(index)) {
      return false;
    }
    Set<MethodInfo> methods = refilling.computeIfAbsent(subject, this::search);
    return methods.contains(callee)
        || (subject.elements()
            && sites(subject).contains(new InstructionSite(flow.method(), index)))
        || IntStream.range(0, flow.operandCount(index))
            .anyMatch(
                position ->
                    flow.soleSource(flow.operand(index, position)) instanceof LambdaInsn lambda
                        && methods.contains(lambda.lambda().methods().get(0)));
  }

  /** Whether the instruction is a call on the subject's collection, or on a view of it. */
  public boolean isOnCollection(MethodFlow flow, int index, ResourceExpression subject) {
    return confined
        .calls(Objects.requireNonNull(subject.field()))
        .orElse(List.of())
        .contains(new InstructionSite(flow.method(), index));
  }

  /** The instructions that store a value in the field, or add an element to its collection. */
  public List<InstructionSite> sites(ResourceExpression subject) {
    FieldInfo field = Objects.requireNonNull(subject.field());
    if (subject.elements()) {
      return confined.calls(field).orElse(List.of()).stream()
          .filter(site -> adds(((MethodInsnNode) site.insn()).name))
          .toList();
    }
    return stores(field).stream()
        .filter(
            site -> {
              MethodFlow flow = context.flows().of(site.method());
              return flow == null
                  || (flow.isReachable(site.index())
                      && !InstructionQueries.isNull(
                          flow, InstructionQueries.lastOperand(flow, site.index())));
            })
        .toList();
  }

  /** All assignments of an instance field; for a library's, those in its own class. */
  public List<InstructionSite> stores(FieldInfo field) {
    List<InstructionSite> stores = new ArrayList<>(context.uses().writesOf(field));
    for (MethodInfo method :
        field.owner().isInput() ? List.<MethodInfo>of() : field.owner().methods()) {
      InsnList code = method.body().instructions;
      for (int index = 0; index < code.size(); index++) {
        if (code.get(index).getOpcode() == Opcodes.PUTFIELD
            && field.equals(context.hierarchy().resolve((FieldInsnNode) code.get(index)))) {
          stores.add(new InstructionSite(method, index));
        }
      }
    }
    return stores;
  }

  static boolean adds(String method) {
    ElementAccess access = ElementAccess.of(method);
    return access == ElementAccess.ADD
        || access == ElementAccess.REPLACE
        || method.matches("offer\\w*|putIfAbsent|replace");
  }

  private Set<MethodInfo> search(ResourceExpression subject) {
    Set<MethodInfo> found = new HashSet<>();
    Deque<MethodInfo> pending = new ArrayDeque<>();
    sites(subject).stream().map(InstructionSite::method).filter(found::add).forEach(pending::add);
    Function<MethodInfo, MethodInfo[]> find = this::findPredecessors;
    while (!pending.isEmpty()) {
      for (MethodInfo before : predecessors.computeIfAbsent(pending.remove(), find)) {
        if (found.add(before)) {
          pending.add(before);
        }
      }
    }
    return found;
  }

  /** The methods that refill whatever this one does: its callers, and those that it overrides. */
  private MethodInfo[] findPredecessors(MethodInfo method) {
    // A constructor fills in its own object, which no older one's method can be closing.
    Stream<MethodInfo> callers =
        context.uses().callsNaming(method).stream()
            .map(InstructionSite::method)
            .filter(caller -> !method.isConstructor() || caller.isConstructor());
    return Stream.concat(context.hierarchy().overridden(method).stream(), callers)
        .distinct()
        .toArray(MethodInfo[]::new);
  }
}
