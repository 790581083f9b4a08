package dev.stubsmith.infer.nullness.purity;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.fact.Reason;
import dev.stubsmith.infer.fact.Verdict;
import dev.stubsmith.infer.fact.Verdict.VerdictKind;
import dev.stubsmith.infer.nullness.flow.MethodNullness;
import dev.stubsmith.infer.nullness.guard.ThrowingCalls;
import dev.stubsmith.infer.nullness.model.CalleeWrites;
import dev.stubsmith.infer.nullness.model.ContractAnnotations;
import dev.stubsmith.infer.nullness.purity.DeterminismEquations.DeterminismKey;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.solver.WorklistSolver;
import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.claim.Target;
import dev.stubsmith.stubs.semantics.KnownAnnotation;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.objectweb.asm.tree.AbstractInsnNode;

/** The methods that write nothing and are deterministic, and what can change their results. */
public final class PureMethods {
  private final AnalysisContext context;
  private final CalleeWrites writes;
  private final ContractAnnotations annotations;
  private final WorklistSolver<DeterminismKey, DeterminismSummary> solver;
  private final Map<MethodInfo, DeterminismSummary> proved = new LinkedHashMap<>();
  private final Map<MethodInfo, Boolean> declared = new ConcurrentHashMap<>();

  public PureMethods(AnalysisContext context, CalleeWrites writes, ThrowingCalls throwing) {
    this.context = context;
    this.writes = writes;
    annotations = new ContractAnnotations(context);
    List<MethodInfo> candidates =
        context.subjects().stream()
            .filter(
                method ->
                    (method.owner().isInput() || !method.owner().origin().isJdk())
                        && MethodNullness.isReference(method.returnType())
                        && writes.mayBeMarkedSideEffectFree(method))
            .toList();
    solver =
        context.solve(
            new DeterminismEquations(context, throwing),
            candidates.stream().map(DeterminismKey::of).toList());
    for (MethodInfo method : candidates) {
      DeterminismSummary summary = solver.get(DeterminismKey.of(method));
      if (summary.obstacle() == null) {
        proved.put(method, summary);
      }
    }
  }

  /** Those that return a reference: the inputs' own, and the library methods that they call. */
  public Set<MethodInfo> proved() {
    return proved.keySet();
  }

  /** Whether a checker takes the method to be deterministic without our help. */
  public boolean isDeclared(MethodInfo method) {
    return declared.computeIfAbsent(
        method,
        key -> annotations.seenOn(method).stream().anyMatch(PureMethods::saysDeterministic));
  }

  public static boolean saysDeterministic(Annotation annotation) {
    return KnownAnnotation.PURE.matches(annotation)
        || KnownAnnotation.DETERMINISTIC.matches(annotation);
  }

  /** Whether a call may change what a method returns. Safe for several threads. */
  public boolean mayChangeResult(AbstractInsnNode call, MethodInfo method) {
    DeterminismSummary summary = proved.get(method);
    return (summary == null || summary.readsContainers())
        ? !writes.writesNothing(call)
        : summary.fields().stream().anyMatch(field -> writes.mayWrite(call, field));
  }

  /** The annotation for a proved method: a person's {@code @SideEffectFree} is only added to. */
  public Claim claimFor(MethodInfo method) {
    boolean free =
        context.annotationsSeenOn(method).stream()
            .anyMatch(KnownAnnotation.SIDE_EFFECT_FREE::matches);
    return new Claim(
        method.member(),
        Target.METHOD,
        Annotation.of((free ? KnownAnnotation.DETERMINISTIC : KnownAnnotation.PURE).type()));
  }

  /** Whether a method is deterministic. Not for use within a parallel task. */
  public Verdict judge(MethodInfo method) {
    DeterminismKey key = DeterminismKey.of(method);
    DeterminismSummary summary =
        Objects.requireNonNullElseGet(solver.find(key), () -> solver.solve(List.of(key)).get(key));
    if (summary.obstacle() != null) {
      Reason reason = summary.obstacle().reason();
      return new Verdict(
          summary.refuted() ? VerdictKind.BROKEN : VerdictKind.UNPROVED,
          new Reason(
              "two calls may give different results: " + reason.summary(),
              reason.chains(),
              List.of()));
    }
    if (!writes.writesNothing(method)) {
      return new Verdict(
          VerdictKind.UNPROVED, Reason.of("it may write what its next result depends on"));
    }
    List<String> inputs =
        new ArrayList<>(summary.fields().stream().map(FieldInfo::name).sorted().toList());
    if (summary.readsContainers()) {
      inputs.add("what arrays and library objects hold");
    }
    return new Verdict(
        VerdictKind.HOLDS,
        Reason.of(
            "writes nothing, and its result depends only on "
                + (inputs.isEmpty()
                    ? "its arguments and final fields"
                    : String.join(", ", inputs))));
  }
}
