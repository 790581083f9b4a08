package dev.stubsmith.infer.effects;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.effects.heap.AbstractObject.AccessPath;
import dev.stubsmith.infer.effects.heap.ArrayAccess;
import dev.stubsmith.infer.effects.heap.EffectSummary;
import dev.stubsmith.infer.effects.heap.HeapLocation;
import dev.stubsmith.infer.fact.EvidenceStep;
import dev.stubsmith.infer.fact.Reason;
import dev.stubsmith.infer.flow.InstructionSite;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * A search for a caller that reaches a written field under another name. Checkers match
 * {@code @SideEffectsOnly} by syntax, so the annotation would mislead such a caller.
 */
final class AliasCheck {
  private final AnalysisContext context;
  private final WritesFieldsEntries entries;
  private final ExpressionChanges changes;
  private final Predicate<MethodInfo> isSideEffectFree;
  private final Map<MethodInfo, Optional<SourceExpressions>> callers = new ConcurrentHashMap<>();

  AliasCheck(
      AnalysisContext context,
      WritesFieldsEntries entries,
      ExpressionChanges changes,
      Predicate<MethodInfo> isSideEffectFree) {
    this.isSideEffectFree = isSideEffectFree;
    this.context = context;
    this.entries = entries;
    this.changes = changes;
  }

  /** Null if every known caller is safe with these expressions. */
  @Nullable Reason uncoveredRead(
      MethodInfo method, EffectSummary bound, List<AccessPath> expressions) {
    Set<HeapLocation> written = new HashSet<>();
    bound.writes().keySet().forEach(cell -> written.add(cell.location()));
    for (InstructionSite call : context.callsBoundBy(method)) {
      MethodFlow flow = context.flows().of(call.method());
      if (flow == null) {
        return Reason.of("its caller " + call.method() + " is too large to look for aliases in");
      }
      for (int index = 0; index < flow.size() && flow.isReachable(call.index()); index++) {
        if (flow.isReachable(index)
            && ((touches(flow, index, written) && !isCovered(call, index, expressions))
                || reliesOnEarlierQuery(flow, index, call.index(), written))) {
          EvidenceStep step =
              flow.step(
                  index, "uses what it writes, under a name that the annotation would not cover,");
          return Reason.of(
              "its caller " + call.method() + " " + step,
              List.of(flow.step(call.index(), "calls " + method), step));
        }
      }
    }
    return null;
  }

  /**
   * Whether the instruction may rely on what a checker knows from before the call about a method's
   * result, a map's keys or an array's length. The expressions say nothing of those, so it keeps
   * them.
   */
  private boolean reliesOnEarlierQuery(
      MethodFlow flow, int index, int call, Set<HeapLocation> written) {
    MethodInfo later =
        flow.insn(index) instanceof MethodInsnNode query && index != call
            ? context.hierarchy().resolve(query)
            : null;
    if (flow.insn(index).getOpcode() == Opcodes.ARRAYLENGTH
        && flow.soleSource(flow.operand(index, 0)) instanceof FieldInsnNode array) {
      return touches(flow, flow.indexOf(array), written);
    }
    if (later == null || !mayBeRefined(later) || !(index > call || hasLoop(flow))) {
      return false;
    }
    for (int before = 0; before < flow.size(); before++) {
      MethodInfo earlier =
          flow.insn(before) instanceof MethodInsnNode query
                  && before != index
                  && before != call
                  && (before < call || hasLoop(flow))
              ? context.hierarchy().resolve(query)
              : null;
      if (earlier != null
          && (earlier.equals(later)
              || (changes.isOfContainer(earlier)
                  && changes.isOfContainer(later)
                  && !later.name().matches("next|iterator")))) {
        return true;
      }
    }
    return false;
  }

  /** Whether a checker may remember something of a call's result. */
  private boolean mayBeRefined(MethodInfo callee) {
    return !ExpressionChanges.isConstant(callee)
        && callee.returnType().getSort() >= Type.INT
        && isSideEffectFree.test(callee);
  }

  private static boolean hasLoop(MethodFlow flow) {
    return IntStream.range(0, flow.size())
        .anyMatch(
            index ->
                flow.insn(index) instanceof JumpInsnNode jump && flow.indexOf(jump.label) <= index);
  }

  /**
   * An assignment refines a field too, and the refinement may then serve a later call or the exit.
   */
  private boolean touches(MethodFlow flow, int index, Set<HeapLocation> written) {
    AbstractInsnNode insn = flow.insn(index);
    if (insn instanceof FieldInsnNode access) {
      FieldInfo field =
          insn.getOpcode() == Opcodes.GETFIELD || insn.getOpcode() == Opcodes.PUTFIELD
              ? context.hierarchy().resolve(access)
              : null;
      return field != null
          && !field.isFinal()
          && written.stream().anyMatch(location -> entries.rules().mayChange(location, field));
    }
    boolean load = insn.getOpcode() >= Opcodes.IALOAD && insn.getOpcode() <= Opcodes.SALOAD;
    return load
        && ArrayAccess.kinds(flow, index).stream()
            .anyMatch(
                kind -> written.contains(kind) || written.contains(HeapLocation.ArrayElements.ANY));
  }

  private boolean isCovered(InstructionSite call, int access, List<AccessPath> expressions) {
    SourceExpressions source =
        callers
            .computeIfAbsent(
                call.method(), caller -> SourceExpressions.of(caller, context.hierarchy()))
            .orElse(null);
    if (source == null) {
      return false;
    }
    List<Object> used = source.accessedBy(access);
    for (AccessPath expression : expressions) {
      FieldInfo root = expression.staticRoot();
      List<Object> named =
          new ArrayList<>(
              root == null ? source.operand(call.index(), expression.argument()) : List.of(root));
      expression.steps().forEach(step -> named.add(((HeapLocation.FieldLocation) step).field()));
      if (named.size() <= used.size() && named.equals(used.subList(0, named.size()))) {
        return true;
      }
    }
    return false;
  }
}
