package dev.stubsmith.infer.effects;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.effects.heap.EffectSummary;
import dev.stubsmith.infer.effects.heap.HeapCell;
import dev.stubsmith.infer.effects.heap.HeapLocation;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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
  /** Whether the call at an index stands between such a test and such a look-up. */
  public boolean isGuardedBy(MethodFlow flow, int guard) {
    int test =
        IntStream.range(0, guard)
            .filter(index -> isOn(flow, index, "containsKey|isEmpty"))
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
          index != guard
              && flow.isReachable(index)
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
    return callee != null
        && Stream.of("java/util/Map", "java/util/Queue")
            .anyMatch(type -> context.hierarchy().isSubtype(callee.owner(), type));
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
            .map(HeapCell::location)
            .anyMatch(
                written ->
                    written instanceof HeapLocation.FieldLocation named
                        ? isOfKey(named.field())
                        : written instanceof HeapLocation.ArrayElements
                            ? keysHoldArrays()
                            : !adds
                                && inContainers
                                && (written instanceof HeapLocation.JdkState
                                    || (written instanceof HeapLocation.TypeState state
                                        && state
                                            .type()
                                            .packageName()
                                            .matches("java/util(/concurrent)?"))));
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
    return field != null
        && !field.isStatic()
        && context.overrides().inputSubtypes(field.owner()).stream()
            .anyMatch(
                type ->
                    !type.methods("hashCode").isEmpty() || !type.methods("compareTo").isEmpty());
  }
}
