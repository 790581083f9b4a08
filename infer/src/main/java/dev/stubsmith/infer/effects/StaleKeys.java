package dev.stubsmith.infer.effects;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.contracts.DeclaredAnnotation;
import dev.stubsmith.infer.effects.heap.AbstractObject;
import dev.stubsmith.infer.effects.heap.EffectSummary;
import dev.stubsmith.infer.effects.heap.HeapCell;
import dev.stubsmith.infer.effects.heap.HeapLocation;
import dev.stubsmith.infer.fact.Reason;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.LambdaInsn;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.claim.Target;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * A search for a caller that looks a key up after it may have left its map. Once CF has seen {@code
 * containsKey} succeed for a local or final key, it never forgets that, so an annotation that shows
 * it the test has succeeded would hide the bug. The same goes for the result of a pure static
 * method. Thread-safe.
 */
public record StaleKeys(AnalysisContext context, EffectFindings effects) {
  private static final Set<String> TESTS = Set.of("containsKey", "isEmpty", "get", "peek");
  private static final Set<String> KEY_SOURCES =
      Set.of("put", "putIfAbsent", "computeIfAbsent", "keySet");
  private static final Set<String> LOOK_UPS = Set.of("get", "poll", "peek");

  /**
   * Whether the call at an index stands between such a test and such a look-up. If it can return,
   * its own writes count too.
   */
  public boolean isGuardedBy(MethodFlow flow, int guard, boolean guardReturns) {
    return guardsStaticQuery(flow, guard)
        || (isDeferredAfter(flow, guard, this::usesKey)
            && tests(flow, guard, guardReturns).findAny().isPresent())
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
    for (int test = 0, end = pathsMeetAt(flow, guard); test < end; test++) {
      for (MethodInfo query : queriesAt(flow, test, ContractExpressions.POSTCONDITION)) {
        BiPredicate<MethodFlow, Integer> isUse =
            (body, index) ->
                queriesAt(body, index, ContractExpressions.PRECONDITION).contains(query);
        if (isChangingQuery(query)
            && (isUsedAfterChange(
                    flow,
                    test,
                    guard,
                    index -> mayWrite(flow.insn(index), cell -> true),
                    index -> isUse.test(flow, index))
                || isDeferredAfter(flow, guard, isUse))) {
          return true;
        }
      }
    }
    return false;
  }

  /** The callee of an instruction, and the getters that its contracts of one kind name. */
  private List<MethodInfo> queriesAt(MethodFlow flow, int index, String kind) {
    MethodInfo callee = calleeAt(flow, index);
    if (callee == null) {
      return List.of();
    }
    List<MethodInfo> queries = new ArrayList<>(List.of(callee));
    for (RefinedExpression named :
        new ContractExpressions(context).namedAt(flow.insn(index), kind)) {
      if (named instanceof RefinedExpression.MethodResult result) {
        queries.add(result.method());
      }
    }
    return queries;
  }

  /**
   * Whether it is a look-up, or puts a value where a {@code @KeyFor} of the project's is wanted.
   */
  private boolean usesKey(MethodFlow flow, int index) {
    AbstractInsnNode insn = flow.insn(index);
    MethodInfo method = insn.getOpcode() == Opcodes.ARETURN ? flow.method() : calleeAt(flow, index);
    FieldInfo field =
        insn.getOpcode() == Opcodes.PUTFIELD || insn.getOpcode() == Opcodes.PUTSTATIC
            ? context.hierarchy().resolve((FieldInsnNode) insn)
            : null;
    List<DeclaredAnnotation> declared =
        field != null
            ? context.contracts().on(field)
            : method != null && !method.owner().origin().isJdk()
                ? context.contracts().on(method)
                : List.of();
    return isOn(flow, index, LOOK_UPS)
        || declared.stream().anyMatch(one -> one.annotation().simpleName().equals("KeyFor"));
  }

  /** Of the JDK's, only a look-up such as {@code System.getProperty} changes its answer. */
  private boolean isChangingQuery(MethodInfo method) {
    if (!method.isStatic()
        || method.returnType().getSort() <= Type.BOOLEAN
        || !effects.hasDeclaredBound(method)) {
      return false;
    }
    return !method.owner().origin().isJdk()
        || context.contracts().on(method).stream()
            .anyMatch(
                declared ->
                    declared.target().equals(Target.RETURN)
                        && declared.annotation().simpleName().equals("Nullable"));
  }

  /**
   * Whether a use stands in a lambda or local class after the guard. Any change may precede that.
   */
  private boolean isDeferredAfter(
      MethodFlow flow, int guard, BiPredicate<MethodFlow, Integer> isUse) {
    return context.deferredCode().after(flow, guard).stream()
        .anyMatch(
            body -> IntStream.range(0, body.size()).anyMatch(index -> isUse.test(body, index)));
  }

  private @Nullable MethodInfo calleeAt(MethodFlow flow, int index) {
    return flow.insn(index) instanceof MethodInsnNode call && flow.isReachable(index)
        ? context.hierarchy().resolve(call)
        : null;
  }

  /** Whether it is a call, or a concatenation, that may write such a cell. */
  private boolean mayWrite(AbstractInsnNode insn, Predicate<HeapCell> cells) {
    if (insn instanceof LambdaInsn
        || !(insn instanceof MethodInsnNode || insn instanceof InvokeDynamicInsnNode)) {
      return false;
    }
    EffectSummary bound = effects.boundAt(insn);
    return bound == null
        || bound.unknown() != null
        || bound.writes().keySet().stream().anyMatch(cells);
  }

  /** Whether both a change and the guard can run between a test and a use. */
  private static boolean isUsedAfterChange(
      MethodFlow flow, int test, int guard, IntPredicate isChange, IntPredicate isUse) {
    int change =
        IntStream.range(test + 1, flow.size())
            .filter(index -> flow.isReachable(index) && isChange.test(index))
            .findFirst()
            .orElse(flow.size());
    // Later code runs before a use that it shares a loop with, unless the loop tests again.
    int from = Math.max(change, guard) + 1;
    for (int index = flow.size() - 1; index > test; index--) {
      for (int head :
          index >= from - 1 && flow.isReachable(index) ? flow.successors(index) : new int[0]) {
        from = head > test && head < index ? Math.min(from, head) : from;
      }
    }
    return change < flow.size() && IntStream.range(from, flow.size()).anyMatch(isUse);
  }

  private boolean liesBetween(
      MethodFlow flow, int guard, boolean countsGuard, IntPredicate isTest, IntPredicate counts) {
    IntPredicate isLookUp = index -> usesKey(flow, index);
    for (int test : tests(flow, guard, countsGuard).filter(isTest).toArray()) {
      ReceiverChanges replacing = new ReceiverChanges(context, effects, flow, test, isLookUp);
      IntPredicate isChange =
          index ->
              (index != guard || countsGuard)
                  && counts.test(index)
                  && (mayLoseKey(flow.insn(index)) || replacing.includes(index));
      if (IntStream.range(test + 1, flow.size()).anyMatch(isLookUp)
          && isUsedAfterChange(flow, test, guard, isChange, isLookUp)) {
        return true;
      }
    }
    return false;
  }

  /**
   * The calls that may tell the checker of a key, and that a guard may make it believe. Cutting off
   * a path also vouches for a key that the other path has put, or has taken from the map.
   */
  private IntStream tests(MethodFlow flow, int guard, boolean guardReturns) {
    return IntStream.range(0, guardReturns ? guard : pathsMeetAt(flow, guard))
        .filter(
            index -> isOn(flow, index, TESTS) || (!guardReturns && isOn(flow, index, KEY_SOURCES)));
  }

  /** The end of the {@code else} branch or the cases that follow a guard's own; else the guard. */
  private static int pathsMeetAt(MethodFlow flow, int guard) {
    for (int index = guard;
        flow.isReachable(index) && flow.successors(index).length == 1;
        index++) {
      if (flow.successors(index)[0] != index + 1) {
        return Math.max(guard, flow.successors(index)[0]);
      }
    }
    return guard;
  }

  private boolean mayLoseKey(AbstractInsnNode insn) {
    return mayRemove(insn)
        || (isArrayStore(insn) && keysHoldArrays())
        || (insn.getOpcode() == Opcodes.PUTFIELD
            && isOfKey(context.hierarchy().resolve((FieldInsnNode) insn)));
  }

  private boolean isOn(MethodFlow flow, int index, Set<String> names) {
    MethodInfo callee =
        flow.insn(index) instanceof MethodInsnNode call && names.contains(call.name)
            ? context.hierarchy().resolve(call)
            : null;
    return callee != null && effects.changes().isOfContainer(callee);
  }

  private boolean mayRemove(AbstractInsnNode insn) {
    boolean byCallItself =
        insn instanceof MethodInsnNode call
            && (!call.owner.startsWith("java/")
                || (call.owner.startsWith("java/util/")
                    && (!call.name.matches("put\\w*|add\\w*|offer\\w*|computeIfAbsent|next")
                        || hasEvictingMap())));
    return mayWrite(insn, cell -> mayRemove(cell, byCallItself));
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

  /** An insertion into such a map may remove another key. */
  private boolean hasEvictingMap() {
    return context.program().inputs().stream()
        .anyMatch(type -> !type.methods("removeEldestEntry").isEmpty());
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
