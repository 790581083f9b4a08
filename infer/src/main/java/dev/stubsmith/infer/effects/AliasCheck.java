package dev.stubsmith.infer.effects;

import dev.stubsmith.infer.analysis.Context;
import dev.stubsmith.infer.effects.heap.ArrayAccess;
import dev.stubsmith.infer.effects.heap.Location;
import dev.stubsmith.infer.effects.heap.Ref;
import dev.stubsmith.infer.effects.heap.Summary;
import dev.stubsmith.infer.fact.Reason;
import dev.stubsmith.infer.fact.Step;
import dev.stubsmith.infer.flow.Flow;
import dev.stubsmith.infer.flow.Site;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;

/**
 * {@code @SideEffectsOnly} is matched by syntax, so it misleads a caller that reaches a written
 * field under another name. This looks for such a caller.
 */
final class AliasCheck {
  private final Context context;
  private final Entries entries;
  private final Map<MethodInfo, Optional<SourceExpressions>> callers = new ConcurrentHashMap<>();

  AliasCheck(Context context, Entries entries) {
    this.context = context;
    this.entries = entries;
  }

  /** Null if every known caller is safe with these expressions. */
  @Nullable Reason uncoveredRead(MethodInfo method, Summary bound, List<Ref.Reached> expressions) {
    Set<Location> written = new HashSet<>();
    bound.writes().keySet().forEach(cell -> written.add(cell.location()));
    for (Site call : callsOf(method)) {
      Flow flow = context.flows().of(call.method());
      if (flow == null) {
        return Reason.of("its caller " + call.method() + " is too large to look for aliases in");
      }
      for (int index = 0; index < flow.size() && flow.isReachable(call.index()); index++) {
        if (flow.isReachable(index)
            && touches(flow, index, written)
            && !isCovered(call, index, expressions)) {
          Step step =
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

  /** Overriders inherit the annotation, so their callers count too. */
  private List<Site> callsOf(MethodInfo method) {
    List<Site> calls = new ArrayList<>(context.uses().callsNaming(method));
    if (method.isOverridable()) {
      for (MethodInfo other : context.uses().calleesNamed(method.name())) {
        if (context.hierarchy().overridden(other).contains(method)) {
          calls.addAll(context.uses().callsNaming(other));
        }
      }
    }
    calls.removeIf(
        call -> call.method().owner().isLambda() || call.method().has(Opcodes.ACC_BRIDGE));
    return calls;
  }

  /**
   * An assignment refines a field too, and the refinement may then serve a later call or the exit.
   */
  private boolean touches(Flow flow, int index, Set<Location> written) {
    AbstractInsnNode insn = flow.insn(index);
    if (insn instanceof FieldInsnNode access) {
      FieldInfo field =
          insn.getOpcode() == Opcodes.GETFIELD || insn.getOpcode() == Opcodes.PUTFIELD
              ? context.hierarchy().resolve(access)
              : null;
      return field != null
          && !field.isFinal()
          && written.stream().anyMatch(location -> entries.mayChange(location, field));
    }
    boolean load = insn.getOpcode() >= Opcodes.IALOAD && insn.getOpcode() <= Opcodes.SALOAD;
    return load
        && ArrayAccess.kinds(flow, index).stream()
            .anyMatch(kind -> written.contains(kind) || written.contains(Location.Elements.ANY));
  }

  private boolean isCovered(Site call, int access, List<Ref.Reached> expressions) {
    SourceExpressions source =
        callers
            .computeIfAbsent(
                call.method(), caller -> SourceExpressions.of(caller, context.hierarchy()))
            .orElse(null);
    if (source == null) {
      return false;
    }
    List<Object> used = source.accessedBy(access);
    for (Ref.Reached expression : expressions) {
      FieldInfo root = expression.staticRoot();
      List<Object> named =
          new ArrayList<>(
              root == null ? source.operand(call.index(), expression.argument()) : List.of(root));
      expression.steps().forEach(step -> named.add(((Location.Field) step).field()));
      if (named.size() <= used.size() && named.equals(used.subList(0, named.size()))) {
        return true;
      }
    }
    return false;
  }
}
