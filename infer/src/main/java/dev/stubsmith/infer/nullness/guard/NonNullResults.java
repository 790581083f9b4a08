package dev.stubsmith.infer.nullness.guard;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.flow.ValueOrigins;
import dev.stubsmith.infer.nullness.flow.CallModel;
import dev.stubsmith.infer.nullness.flow.MethodNullness;
import dev.stubsmith.infer.nullness.flow.NullPremise;
import dev.stubsmith.infer.nullness.flow.NullPremise.RefinementState;
import dev.stubsmith.infer.nullness.flow.NullnessDataflow;
import dev.stubsmith.infer.nullness.flow.NullnessStore;
import dev.stubsmith.infer.nullness.flow.Postcondition;
import dev.stubsmith.infer.nullness.flow.TrackedExpression;
import dev.stubsmith.infer.program.CallTargets;
import dev.stubsmith.infer.program.Dispatch;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * Proves from the code, a few calls deep, that a call's result or a constant field is never null.
 * Declared types do not count, since the code behind them may have warnings. Thread-safe.
 */
public final class NonNullResults implements CallModel {
  private static final int MAX_DEPTH = 4;
  private static final int MAX_TARGETS = 4;

  private record BoundedRun(MethodInfo method, int depth) {}

  private final AnalysisContext context;
  private final LibraryGuards libraries;
  private final Map<BoundedRun, Boolean> results = new ConcurrentHashMap<>();
  private final Map<MethodInfo, Optional<MethodNullness>> runs = new ConcurrentHashMap<>();

  public NonNullResults(AnalysisContext context, LibraryGuards libraries) {
    this.context = context;
    this.libraries = libraries;
  }

  /** Whether what an origin produces is never null. */
  public boolean isNonNull(MethodFlow flow, int origin) {
    return isNonNull(flow, origin, 0);
  }

  /** Whether a method that cannot be overridden never returns null, whatever it is passed. */
  public boolean neverReturnsNull(MethodInfo method) {
    return !method.isOverridable() && returnsNonNull(new BoundedRun(method, 0));
  }

  /**
   * Whether the inputs assign a field only what is never null or, with {@code orArgument}, what
   * they are passed.
   */
  public boolean isAssignedNonNull(FieldInfo field, boolean orArgument) {
    return context.uses().writesOf(field).stream()
        .allMatch(
            write -> {
              MethodNullness run = run(write.method());
              if (run == null || run.operandCount(write.index()) == 0) {
                return false;
              }
              Set<NullPremise> premises =
                  new HashSet<>(run.operand(write.index(), field.isStatic() ? 0 : 1).premises());
              premises.removeIf(
                  premise ->
                      orArgument
                          && premise instanceof NullPremise.ProducedBy produced
                          && ValueOrigins.isArgument(produced.origin()));
              return hold(run, premises, 0);
            });
  }

  private boolean isNonNull(MethodFlow flow, int origin, int depth) {
    if (ValueOrigins.isArgument(origin) || depth >= MAX_DEPTH) {
      return false;
    }
    if (flow.insn(origin) instanceof MethodInsnNode call) {
      List<MethodInfo> targets = targetsOf(call);
      return !targets.isEmpty()
          && targets.size() <= MAX_TARGETS
          && targets.stream().allMatch(target -> returnsNonNull(new BoundedRun(target, depth + 1)));
    }
    FieldInfo field =
        flow.insn(origin) instanceof FieldInsnNode read ? context.hierarchy().resolve(read) : null;
    if (field == null || !field.isStatic() || !field.isFinal()) {
      return false;
    }
    MethodNullness run =
        field.owner().methods("<clinit>").stream().findFirst().map(this::run).orElse(null);
    NullnessStore exit = run == null ? null : run.atExit(Postcondition.ExitCondition.ALWAYS);
    Set<NullPremise> premises =
        exit == null ? null : exit.get(TrackedExpression.FieldRead.own(field));
    return run != null && premises != null && hold(run, premises, depth + 1);
  }

  private List<MethodInfo> targetsOf(MethodInsnNode call) {
    MethodInfo callee = context.hierarchy().resolve(call);
    if (callee == null || !(Dispatch.isVirtual(call) && callee.isOverridable())) {
      return callee == null ? List.of() : List.of(callee);
    }
    return callee.owner().isInput()
            && !context.externalAccess().mayHaveUnseenOverriders(callee)
            && context.dispatch().of(call) instanceof CallTargets.Known known
        ? known.methods()
        : List.of();
  }

  private boolean returnsNonNull(BoundedRun key) {
    Boolean known = results.get(key);
    if (known == null) {
      MethodNullness run = run(key.method());
      known =
          run != null
              && IntStream.range(0, run.flow().size())
                  .filter(index -> run.flow().isReturn(index) && run.operandCount(index) > 0)
                  .allMatch(index -> hold(run, run.operand(index, 0).premises(), key.depth()));
      results.put(key, known);
    }
    return known;
  }

  private @Nullable MethodNullness run(MethodInfo method) {
    return runs.computeIfAbsent(
            method,
            key -> Optional.ofNullable(NullnessDataflow.run(context, method, this, List.of())))
        .orElse(null);
  }

  private boolean hold(MethodNullness run, Set<NullPremise> premises, int depth) {
    return premises.stream()
        .allMatch(
            premise ->
                premise instanceof NullPremise.ProducedBy produced
                    ? isNonNull(run.flow(), produced.origin(), depth)
                    : premise != RefinementState.ABSENT && premise != RefinementState.OVERWRITTEN);
  }

  @Override
  public Collection<Postcondition> postconditions(MethodInfo callee) {
    return callee.owner().isInput()
        ? List.of()
        : libraries.postconditions(callee).entrySet().stream()
            .filter(entry -> entry.getValue().strength() == ProofStrength.PROVED)
            .map(Map.Entry::getKey)
            .toList();
  }

  @Override
  public @Nullable Set<NullPremise> survival(
      AbstractInsnNode call, TrackedExpression expression, boolean throwing) {
    return mayChange(call, expression) ? null : Set.of();
  }

  @Override
  public boolean mayChange(AbstractInsnNode call, TrackedExpression expression) {
    return expression.contains(
        part ->
            !(part instanceof TrackedExpression.LocalSlot
                || (part instanceof TrackedExpression.FieldRead read && read.field().isFinal())));
  }

  @Override
  public boolean isRepeatable(MethodInfo callee) {
    return false;
  }

  @Override
  public boolean isOptimistic() {
    return false;
  }

  @Override
  public boolean mayReturn(MethodInsnNode call) {
    return true;
  }

  @Override
  public boolean mayReturn(MethodInsnNode call, int argument, boolean value) {
    return true;
  }
}
