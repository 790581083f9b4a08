package dev.stubsmith.infer.effects;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.effects.contract.BytecodeEntryRules;
import dev.stubsmith.infer.effects.heap.AbstractObject;
import dev.stubsmith.infer.effects.heap.EffectSummary;
import dev.stubsmith.infer.effects.heap.HeapCell;
import dev.stubsmith.infer.effects.heap.HeapLocation;
import dev.stubsmith.infer.fact.Reason;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.HashSet;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * A search for a caller that looks a key up after it may have left its map. Once CF has seen {@code
 * containsKey} succeed for a local or final key, it never forgets that, so an annotation that shows
 * it the test has succeeded would hide the bug. Thread-safe.
 */
public record StaleKeys(AnalysisContext context, EffectFindings effects) {
  /**
   * Whether the call at an index stands between such a test and such a look-up. If it can return,
   * its own writes count too.
   */
  public boolean isGuardedBy(MethodFlow flow, int guard, boolean guardReturns) {
    return guardsStaticQuery(flow, guard)
        || liesBetween(flow, guard, guardReturns, index -> true, index -> true);
  }

  /**
   * A caller in which a bound on the method would carry a key in a field past a change that CF
   * overlooks.
   */
  @Nullable Reason misledBy(MethodInfo method) {
    return MisledCallers.first(
        context,
        method,
        (flow, call) ->
            liesBetween(
                    flow,
                    call,
                    false,
                    test -> hasKeyInField(flow, test),
                    change -> isOverlooked(flow.insn(change)))
                ? flow.step(call, "would then look up a key that may have left its map")
                : null);
  }

  private boolean hasKeyInField(MethodFlow flow, int test) {
    return flow.operandCount(test) > 1
        && flow.soleSource(flow.operand(test, 1)) instanceof FieldInsnNode;
  }

  private boolean isOverlooked(AbstractInsnNode insn) {
    MethodInfo callee =
        insn instanceof MethodInsnNode call ? context.hierarchy().resolve(call) : null;
    return callee == null || callee.isConstructor() || effects.hasDeclaredBound(callee);
  }

  /** CF never forgets the result of a static method that is declared pure, either. */
  private boolean guardsStaticQuery(MethodFlow flow, int guard) {
    Set<MethodInfo> tested = new HashSet<>();
    boolean changed = false;
    for (int index = 0; index < flow.size(); index++) {
      if (flow.insn(index) instanceof MethodInsnNode call && flow.isReachable(index)) {
        MethodInfo callee = context.hierarchy().resolve(call);
        if (index > guard && changed && tested.contains(callee)) {
          return true;
        }
        EffectSummary bound = effects.boundOf(call);
        changed |=
            !tested.isEmpty()
                && (bound == null
                    || bound.unknown() != null
                    || bound.writes().keySet().stream()
                        .anyMatch(cell -> !BytecodeEntryRules.isJdks(cell.location())));
        if (index < guard
            && callee != null
            && callee.isStatic()
            && !callee.owner().origin().isJdk()
            && callee.returnType().getSort() >= Type.ARRAY
            && effects.hasDeclaredBound(callee)) {
          tested.add(callee);
        }
      }
    }
    return false;
  }

  private boolean liesBetween(
      MethodFlow flow, int guard, boolean countsGuard, IntPredicate isTest, IntPredicate counts) {
    int test =
        IntStream.range(0, guard)
            .filter(
                index -> isOn(flow, index, "containsKey|isEmpty|get|peek") && isTest.test(index))
            .findFirst()
            .orElse(-1);
    if (test < 0) {
      return false;
    }
    boolean changed = false;
    // Code after the guard can come before it in a loop, where the guard then runs again.
    for (int index = test + 1; index < flow.size(); index++) {
      if (changed && index > guard && isOn(flow, index, "get|poll|peek")) {
        return true;
      }
      changed |=
          (index != guard || countsGuard)
              && flow.isReachable(index)
              && counts.test(index)
              && (mayRemove(flow.insn(index))
                  || (isArrayStore(flow.insn(index)) && keysHoldArrays())
                  || (flow.insn(index).getOpcode() == Opcodes.PUTFIELD
                      && isOfKey(context.hierarchy().resolve((FieldInsnNode) flow.insn(index)))));
    }
    return false;
  }

  private boolean isOn(MethodFlow flow, int index, String names) {
    MethodInfo callee =
        flow.insn(index) instanceof MethodInsnNode call && call.name.matches(names)
            ? context.hierarchy().resolve(call)
            : null;
    return callee != null && effects.changes().isOfContainer(callee);
  }

  private boolean mayRemove(AbstractInsnNode insn) {
    if (!(insn instanceof MethodInsnNode call)) {
      return false;
    }
    EffectSummary bound = effects.boundOf(call);
    boolean adds =
        call.owner.startsWith("java/")
            && call.name.matches("put\\w*|add\\w*|offer\\w*|computeIfAbsent|next");
    boolean inContainers = !call.owner.startsWith("java/") || call.owner.startsWith("java/util/");
    return bound == null
        || bound.unknown() != null
        || bound.writes().keySet().stream()
            .anyMatch(cell -> mayRemove(cell, !adds && inContainers));
  }

  /** What a callback does to a container counts, whatever the call itself is for. */
  private boolean mayRemove(HeapCell cell, boolean byCallItself) {
    HeapLocation written = cell.location();
    if (written instanceof HeapLocation.FieldLocation named) {
      return isOfKey(named.field());
    } else if (written instanceof HeapLocation.TypeState state) {
      return (byCallItself || cell.object() == AbstractObject.Any.OBJECT)
          && state.type().packageName().matches("java/util(/concurrent)?");
    }
    return written instanceof HeapLocation.ArrayElements
        ? keysHoldArrays()
        : byCallItself && written instanceof HeapLocation.JdkState;
  }

  private static boolean isArrayStore(AbstractInsnNode insn) {
    return insn.getOpcode() >= Opcodes.IASTORE && insn.getOpcode() <= Opcodes.SASTORE;
  }

  private boolean keysHoldArrays() {
    return context.program().inputs().stream()
        .flatMap(type -> type.fields().stream())
        .anyMatch(field -> field.type().getSort() == Type.ARRAY && isOfKey(field));
  }

  private boolean isOfKey(@Nullable FieldInfo field) {
    return effects.changes().isOfKey(field);
  }
}
