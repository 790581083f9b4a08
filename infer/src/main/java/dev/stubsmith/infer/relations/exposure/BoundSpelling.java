package dev.stubsmith.infer.relations.exposure;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.relations.bound.Bound;
import dev.stubsmith.infer.relations.bound.BoundTarget;
import dev.stubsmith.infer.relations.bound.Premise;
import dev.stubsmith.infer.relations.graph.IntegerCfg;
import dev.stubsmith.infer.relations.graph.IntegerOp;
import dev.stubsmith.infer.relations.graph.SignatureTranslator;
import dev.stubsmith.infer.relations.proof.InvariantAnalysis;
import dev.stubsmith.infer.relations.search.HoudiniSearch;
import dev.stubsmith.infer.relations.search.MethodProofs;
import dev.stubsmith.infer.relations.search.UsefulBounds;
import dev.stubsmith.stubs.claim.Claim;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The bounds to write, and for each whether it becomes one of CF's qualifiers. It does unless none
 * can state it or the Index Checker could misuse it. Then the native dialect writes one of
 * Stubsmith's annotations, which only the relational analysis reads, and the stock dialect nothing.
 *
 * @param premises each bound worth stating, the written ones included, with those of its proof
 * @param trusted the ones for Stubsmith's annotations
 * @param vetoes the other analyses' claims that the Index Checker could misuse, each with the cause
 */
public record BoundSpelling(
    Map<Bound, Set<Premise>> premises, Set<Bound> trusted, Map<Claim, String> vetoes) {
  /** Withdraws from the search each bound that nothing can state safely. */
  public static BoundSpelling of(AnalysisContext context, HoudiniSearch search) {
    while (true) {
      Map<Bound, Set<Premise>> premises = UsefulBounds.of(search);
      List<Bound> inferred =
          premises.keySet().stream().filter(bound -> !search.table().isWritten(bound)).toList();
      Set<Bound> qualifiers = new LinkedHashSet<>(inferred);
      qualifiers.removeIf(bound -> !search.isQualifier(bound));
      if (search.isRelational()) {
        keepSurvivors(context, search, qualifiers, premises);
      }
      CheckerView view = new CheckerView(context, search, Collections.unmodifiableSet(qualifiers));
      Map<Premise, String> misused = MisusedPremises.of(context, search, view);
      Map<Claim, String> vetoes = new TreeMap<>();
      misused.forEach(
          (premise, cause) ->
              view.claimsFor(premise).forEach(claim -> vetoes.putIfAbsent(claim, cause)));

      // A checker verifies a qualifier, and so needs all that its proof does.
      Predicate<Bound> unsafe =
          bound ->
              misused.containsKey(bound)
                  || premises.getOrDefault(bound, Set.of()).stream()
                      .anyMatch(
                          premise -> !(premise instanceof Bound) && misused.containsKey(premise))
                  || search.relatives(bound).stream()
                      .anyMatch(
                          relative ->
                              !qualifiers.contains(relative) && !search.table().isWritten(relative))
                  || (bound.needsConverse() && !qualifiers.contains(bound.converse()));
      for (boolean more = true; more; ) {
        more = qualifiers.removeAll(Set.copyOf(qualifiers.stream().filter(unsafe).toList()));
      }
      Set<Bound> trusted = new LinkedHashSet<>(inferred);
      trusted.removeAll(qualifiers);
      Map<Bound, String> unwritable = new LinkedHashMap<>();
      trusted.stream()
          .filter(bound -> !search.isTrustable(bound))
          .forEach(
              bound ->
                  unwritable.put(
                      bound,
                      misused.getOrDefault(
                          bound,
                          "it goes with an annotation that the Index Checker could misuse")));
      if (unwritable.isEmpty()) {
        return new BoundSpelling(premises, trusted, vetoes);
      }
      search.withdraw(unwritable);
    }
  }

  /** Drops the qualifiers of parameters and fields that an assignment breaks for a moment. */
  private static void keepSurvivors(
      AnalysisContext context,
      HoudiniSearch search,
      Set<Bound> qualifiers,
      Map<Bound, Set<Premise>> premises) {
    List<MethodInfo> methods =
        qualifiers.stream().flatMap(bound -> assigners(search, bound)).distinct().toList();
    Predicate<Premise> granted =
        premise ->
            !(premise instanceof Bound bound)
                || premises.containsKey(bound)
                || search.table().isWritten(bound);
    for (Reassignment one :
        context.collect(methods, method -> reassignments(search, method, qualifiers, granted))) {
      if (one.used == null) {
        qualifiers.remove(one.bound);
      } else {
        Objects.requireNonNull(premises.get(one.bound)).addAll(one.used);
      }
    }
  }

  private static Stream<MethodInfo> assigners(HoudiniSearch search, Bound bound) {
    if (bound.slot() instanceof BoundTarget.ParameterValue parameter) {
      return Stream.of(parameter.method())
          .filter(method -> method.hasBody() && !SignatureTranslator.reassigned(method).isEmpty());
    }
    return bound.slot() instanceof BoundTarget.FieldValue && bound.isRelational()
        ? search.provers(bound).stream().filter(method -> !method.isConstructor())
        : Stream.empty();
  }

  /** An assignment after which a bound must hold, with the premises of its proof if it has one. */
  private record Reassignment(Bound bound, @Nullable Set<Premise> used) {}

  private static List<Reassignment> reassignments(
      HoudiniSearch search, MethodInfo method, Set<Bound> qualifiers, Predicate<Premise> granted) {
    IntegerCfg graph = new MethodProofs(search).graphOf(method);
    if (graph == null) {
      return qualifiers.stream()
          .filter(bound -> assigners(search, bound).anyMatch(method::equals))
          .map(bound -> new Reassignment(bound, null))
          .toList();
    }
    List<IntegerOp.Assertion> goals =
        graph.goals().stream()
            .filter(
                goal ->
                    goal.kind() == IntegerOp.AssertionKind.REASSIGNMENT
                        && qualifiers.contains(goal.bound()))
            .toList();
    InvariantAnalysis proof =
        goals.isEmpty() ? null : new MethodProofs(search).prove(graph, goals, granted);
    return goals.stream()
        .map(
            goal ->
                new Reassignment(
                    Objects.requireNonNull(goal.bound()),
                    proof != null && proof.proves(goal) ? proof.used() : null))
        .toList();
  }
}
