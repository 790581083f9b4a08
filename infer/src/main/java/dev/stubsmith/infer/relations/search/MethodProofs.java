package dev.stubsmith.infer.relations.search;

import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.relations.bound.Premise;
import dev.stubsmith.infer.relations.graph.IntegerCfg;
import dev.stubsmith.infer.relations.graph.IntegerOp;
import dev.stubsmith.infer.relations.proof.InvariantAnalysis;
import dev.stubsmith.infer.relations.proof.VariableDependencies;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Proofs within single methods, under the bounds that a finished search has left standing. */
public record MethodProofs(HoudiniSearch search) {
  /** The methods that have a goal which the JVM, a library or a written annotation demands. */
  public Set<MethodInfo> methodsWithWarnings() {
    Set<MethodInfo> methods = new LinkedHashSet<>();
    search.attempts.keySet().stream()
        .filter(
            obligation ->
                obligation.bound() == null || search.table().isWritten(obligation.bound()))
        .forEach(obligation -> methods.add(obligation.method()));
    return methods;
  }

  /** A method's graph under the bounds now assumed; null if it is too large. */
  public @Nullable IntegerCfg graphOf(MethodInfo method) {
    return IntegerCfg.of(method, search.prover.translation(), search.table()::inForce);
  }

  /** Analyses a graph up to some of its goals; null if that is over the budget. */
  public @Nullable InvariantAnalysis prove(
      IntegerCfg graph, List<IntegerOp.Assertion> goals, Predicate<Premise> granted) {
    try {
      return InvariantAnalysis.attempt(
          graph.unrestricted(),
          new VariableDependencies(graph),
          goals,
          granted,
          search.prover.cache());
    } catch (ArithmeticException tooLarge) {
      return null;
    }
  }
}
