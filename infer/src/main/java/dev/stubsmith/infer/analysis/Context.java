package dev.stubsmith.infer.analysis;

import dev.stubsmith.common.BugException;
import dev.stubsmith.common.Workers;
import dev.stubsmith.infer.contracts.Contracts;
import dev.stubsmith.infer.contracts.Declared;
import dev.stubsmith.infer.contracts.Source;
import dev.stubsmith.infer.fact.Findings;
import dev.stubsmith.infer.flow.Flows;
import dev.stubsmith.infer.flow.Uses;
import dev.stubsmith.infer.program.Dispatch;
import dev.stubsmith.infer.program.Exposure;
import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.program.Program;
import dev.stubsmith.infer.program.Subtypes;
import dev.stubsmith.infer.solver.Equations;
import dev.stubsmith.infer.solver.Solver;
import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.claim.Target;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Stream;

/** All that the analyses of one run share. */
public final class Context {
  private final Program program;
  private final Options options;
  private final Workers workers;
  private final Hierarchy hierarchy;
  private final Subtypes subtypes;
  private final Exposure exposure;
  private final Dispatch dispatch;
  private final Uses uses;
  private final Contracts contracts;
  private final List<MethodInfo> subjects;
  private final Set<MethodInfo> overBudget = ConcurrentHashMap.newKeySet();
  private final Flows flows = new Flows(overBudget::add);
  private final Map<Analysis<?>, Findings> findings = new HashMap<>();

  public Context(Program program, Options options, Workers workers) {
    this.program = program;
    this.options = options;
    this.workers = workers;
    hierarchy = new Hierarchy(program);
    subtypes = new Subtypes(program, workers);
    exposure = new Exposure(program, hierarchy, subtypes, options.world());
    dispatch = new Dispatch(program, hierarchy, subtypes, exposure, workers);
    contracts = new Contracts(program, options.trust());
    uses = new Uses(program, hierarchy, workers);
    subjects =
        Stream.concat(program.inputMethods().stream(), uses.libraryCallees().stream())
            .filter(method -> !method.isSynthetic())
            .toList();
  }

  public Program program() {
    return program;
  }

  public Options options() {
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

  public Exposure exposure() {
    return exposure;
  }

  public Dispatch dispatch() {
    return dispatch;
  }

  public Uses uses() {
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
    for (Declared declared : contracts.on(method)) {
      boolean visible =
          declared.source() == Source.CLASS_FILE || declared.source() == Source.ANNOTATED_JDK;
      if (visible && declared.target().equals(Target.METHOD)) {
        seen.add(declared.annotation());
      }
    }
    return seen;
  }

  public Flows flows() {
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
  public <K, V> Solver<K, V> solve(Equations<K, V> equations, Collection<? extends K> roots) {
    return new Solver<>(equations, workers).solve(roots);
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
