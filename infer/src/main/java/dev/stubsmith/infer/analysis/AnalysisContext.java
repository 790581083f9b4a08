package dev.stubsmith.infer.analysis;

import dev.stubsmith.common.BugException;
import dev.stubsmith.common.Workers;
import dev.stubsmith.infer.contracts.Contracts;
import dev.stubsmith.infer.contracts.DeclaredAnnotation;
import dev.stubsmith.infer.contracts.TrustPolicy;
import dev.stubsmith.infer.fact.Findings;
import dev.stubsmith.infer.flow.DeferredCode;
import dev.stubsmith.infer.flow.FlowCache;
import dev.stubsmith.infer.flow.InstructionSite;
import dev.stubsmith.infer.flow.UseIndex;
import dev.stubsmith.infer.program.Dispatch;
import dev.stubsmith.infer.program.ExternalAccess;
import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.program.OverrideGraph;
import dev.stubsmith.infer.program.Program;
import dev.stubsmith.infer.program.Subtypes;
import dev.stubsmith.infer.solver.Equations;
import dev.stubsmith.infer.solver.WorklistSolver;
import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.claim.Target;
import dev.stubsmith.stubs.semantics.KnownAnnotation;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.objectweb.asm.Opcodes;

/**
 * The state that the analyses of one run share: the program, its call graph, the contracts and each
 * other's results.
 */
public final class AnalysisContext {
  private final Program program;
  private final AnalysisOptions options;
  private final Workers workers;
  private final Hierarchy hierarchy;
  private final Subtypes subtypes;
  private final ExternalAccess externalAccess;
  private final Dispatch dispatch;
  private final OverrideGraph overrides;
  private final UseIndex uses;
  private final Contracts contracts;
  private final List<MethodInfo> subjects;
  private final Set<MethodInfo> overBudget = ConcurrentHashMap.newKeySet();
  private final FlowCache flows = new FlowCache(overBudget::add);
  private final Map<Analysis<?>, Findings> findings = new HashMap<>();

  public AnalysisContext(Program program, AnalysisOptions options, Workers workers) {
    this.program = program;
    this.options = options;
    this.workers = workers;
    hierarchy = new Hierarchy(program);
    subtypes = new Subtypes(program, workers);
    externalAccess = new ExternalAccess(program, hierarchy, subtypes, options.world());
    dispatch = new Dispatch(program, hierarchy, subtypes, externalAccess, workers);
    overrides = new OverrideGraph(program, hierarchy, subtypes);
    contracts = new Contracts(program, options.trust());
    uses = new UseIndex(program, hierarchy, workers);
    subjects =
        Stream.concat(program.inputMethods().stream(), uses.libraryCallees().stream())
            .filter(method -> !method.isSynthetic())
            .toList();
  }

  public Program program() {
    return program;
  }

  public AnalysisOptions options() {
    return options;
  }

  public Workers workers() {
    return workers;
  }

  public Hierarchy hierarchy() {
    return hierarchy;
  }

  public Subtypes subtypes() {
    return subtypes;
  }

  public ExternalAccess externalAccess() {
    return externalAccess;
  }

  public Dispatch dispatch() {
    return dispatch;
  }

  public OverrideGraph overrides() {
    return overrides;
  }

  public TrustPolicy trust() {
    return new TrustPolicy(contracts);
  }

  public UseIndex uses() {
    return uses;
  }

  public Contracts contracts() {
    return contracts;
  }

  /**
   * The method's own declaration annotations that a checker sees: not our contracts, nor trusted
   * ones.
   */
  public List<Annotation> annotationsSeenOn(MethodInfo method) {
    List<Annotation> seen = new ArrayList<>();
    for (DeclaredAnnotation declared : contracts.on(method)) {
      if (declared.source().isSeenByCheckers() && declared.target().equals(Target.METHOD)) {
        seen.add(declared.annotation());
      }
    }
    return seen;
  }

  /** Whether the method has or inherits one of CF's own bounds on its writes. */
  public boolean hasStockBound(MethodInfo method) {
    return Stream.concat(Stream.of(method), hierarchy.overridden(method).stream())
        .flatMap(declarer -> annotationsSeenOn(declarer).stream())
        .anyMatch(
            seen ->
                KnownAnnotation.of(seen).boundsWrites()
                    && !KnownAnnotation.WRITES_FIELDS.matches(seen));
  }

  /**
   * The calls in the inputs' source at which an annotation on the method applies, also by
   * inheritance.
   */
  public List<InstructionSite> callsBoundBy(MethodInfo method) {
    List<InstructionSite> calls = new ArrayList<>(uses.callsNaming(method));
    for (MethodInfo other :
        method.isOverridable() ? uses.calleesNamed(method.name()) : List.<MethodInfo>of()) {
      if (hierarchy.overridden(other).contains(method)) {
        calls.addAll(uses.callsNaming(other));
      }
    }
    calls.removeIf(
        call -> call.method().owner().isLambda() || call.method().has(Opcodes.ACC_BRIDGE));
    return calls;
  }

  public DeferredCode deferredCode() {
    return new DeferredCode(flows, hierarchy);
  }

  public FlowCache flows() {
    return flows;
  }

  /**
   * The findings of an analysis, which runs when first asked. Not for use within a parallel task.
   */
  @SuppressWarnings("unchecked") // Each entry was made by its own key.
  public <F extends Findings> F findings(Analysis<F> analysis) {
    F known = (F) findings.get(analysis);
    if (known == null) {
      known = analysis.run(this);
      findings.put(analysis, known);
    }
    return known;
  }

  public boolean hasRun(Analysis<?> analysis) {
    return findings.containsKey(analysis);
  }

  /**
   * The methods that can have facts: those that the inputs declare, then the library ones they
   * call.
   */
  public List<MethodInfo> subjects() {
    return subjects;
  }

  /** Solves the roots, and returns the solver that holds their values. */
  public <K, V> WorklistSolver<K, V> solve(
      Equations<K, V> equations, Collection<? extends K> roots) {
    return new WorklistSolver<>(equations, workers).solve(roots);
  }

  /** Runs a task on each method in parallel and joins the results; a crash names the method. */
  public <R> List<R> collect(List<MethodInfo> methods, Function<MethodInfo, List<R>> task) {
    return workers.flatMap(methods, method -> BugException.guard(method, () -> task.apply(method)));
  }

  /** Counts a method that an analysis gave up on, for the summary. */
  public void overBudget(MethodInfo method) {
    overBudget.add(method);
  }

  public int overBudgetCount() {
    return overBudget.size();
  }
}
