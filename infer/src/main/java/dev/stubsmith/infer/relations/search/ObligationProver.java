package dev.stubsmith.infer.relations.search;

import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.relations.bound.Bound;
import dev.stubsmith.infer.relations.bound.BoundTarget;
import dev.stubsmith.infer.relations.bound.BoundTarget.ParameterValue;
import dev.stubsmith.infer.relations.bound.DeclaredBounds;
import dev.stubsmith.infer.relations.bound.Premise;
import dev.stubsmith.infer.relations.graph.IntegerCfg;
import dev.stubsmith.infer.relations.graph.IntegerOp;
import dev.stubsmith.infer.relations.graph.TranslationContext;
import dev.stubsmith.infer.relations.proof.BoundAbduction;
import dev.stubsmith.infer.relations.proof.InvariantAnalysis;
import dev.stubsmith.infer.relations.proof.VariableDependencies;
import dev.stubsmith.linear.JoinCache;
import dev.stubsmith.linear.index.IndexHierarchy;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/**
 * Checks one method's proof obligations under the bounds now assumed, and abduces candidates for
 * the goals that fail. It mutates nothing, so threads may share it.
 */
record ObligationProver(
    TranslationContext translation,
    DeclaredBounds written,
    Hierarchy hierarchy,
    ObligationGenerator generator,
    BoundTable table,
    JoinCache cache) {
  /** The most failed goals of one obligation for which candidates are abduced. */
  private static final int MAX_ABDUCTIONS = 48;

  /** {@code abduce}: whether to look for new bounds that would prove what fails. */
  List<ProofAttempt> prove(MethodInfo method, Set<ProofObligation> obligations, boolean abduce) {
    try {
      IntegerCfg graph = IntegerCfg.of(method, translation, table::inForce);
      if (graph != null && translation.isRelational()) {
        return prove(graph, obligations, abduce, premise -> true);
      }
      if (graph != null) {
        Map<Boolean, Set<ProofObligation>> groups =
            obligations.stream()
                .collect(
                    Collectors.partitioningBy(
                        this::hasNoOffset, Collectors.toCollection(LinkedHashSet::new)));
        List<ProofAttempt> attempts = new ArrayList<>();
        groups.forEach(
            (plain, group) ->
                attempts.addAll(
                    group.isEmpty()
                        ? List.of()
                        : prove(graph, group, abduce, premise -> !plain || !hasOffset(premise))));
        return attempts;
      }
    } catch (ArithmeticException tooLarge) {
      // The domain's own numbers overflowed.
    }
    return unfinished(obligations);
  }

  /**
   * The stock checker cannot drop an offset: from {@code off + len <= n} it does not get {@code len
   * <= n}.
   */
  private boolean hasNoOffset(ProofObligation obligation) {
    Bound bound = obligation.bound();
    return bound != null
        && !table.isWritten(bound)
        && bound.hierarchy() == IndexHierarchy.UPPER_BOUND
        && !(bound.slot() instanceof ParameterValue)
        && !hasOffset(bound);
  }

  private static boolean hasOffset(Premise premise) {
    return premise instanceof Bound bound && bound.relation().terms().size() > 2;
  }

  /** The goals of each obligation, less those that no annotation could help with. */
  Map<ProofObligation, List<IntegerOp.Assertion>> goals(
      IntegerCfg graph, VariableDependencies deps, Set<ProofObligation> obligations) {
    Map<ProofObligation, List<IntegerOp.Assertion>> goals = new LinkedHashMap<>();
    obligations.forEach(obligation -> goals.put(obligation, new ArrayList<>()));
    for (IntegerOp.Assertion goal : graph.goals()) {
      Bound bound = table.all().contains(goal.bound()) ? goal.bound() : null;
      List<IntegerOp.Assertion> own = goals.get(new ProofObligation(graph.method(), bound));
      // Where Stubsmith's annotations can state a bound, this decides only how it is spelt.
      boolean optional =
          goal.kind() == IntegerOp.AssertionKind.REASSIGNMENT
              && translation.isRelational()
              && bound != null
              && !written.isQualifier(bound);
      if (own != null && !optional && (bound != null || deps.isOpenToAnnotations(goal))) {
        own.add(goal);
      }
    }
    return goals;
  }

  private static List<ProofAttempt> unfinished(Set<ProofObligation> obligations) {
    return obligations.stream()
        .map(
            obligation -> new ProofAttempt(obligation, false, Set.of(), List.of(), false, false, 0))
        .toList();
  }

  private List<ProofAttempt> prove(
      IntegerCfg graph,
      Set<ProofObligation> obligations,
      boolean abduce,
      Predicate<Premise> granted) {
    VariableDependencies deps = new VariableDependencies(graph);
    Map<ProofObligation, List<IntegerOp.Assertion>> goals = goals(graph, deps, obligations);
    List<IntegerOp.Assertion> all = new ArrayList<>();
    goals.values().forEach(all::addAll);
    InvariantAnalysis proof = InvariantAnalysis.attempt(graph, deps, all, granted, cache);
    if (proof == null) {
      return unfinished(obligations);
    }
    List<ProofAttempt> attempts = new ArrayList<>();
    goals.forEach(
        (obligation, own) -> {
          List<ProofAttempt.Miss> misses = misses(obligation, own, proof, abduce);
          Set<Premise> used = own.isEmpty() ? Set.of() : proof.used();
          attempts.add(
              new ProofAttempt(
                  obligation,
                  true,
                  used,
                  misses,
                  misses.size() < own.size(),
                  own.size() == all.size(),
                  proof.effort()));
        });
    return attempts;
  }

  private List<ProofAttempt.Miss> misses(
      ProofObligation obligation,
      List<IntegerOp.Assertion> goals,
      InvariantAnalysis proof,
      boolean abduce) {
    List<ProofAttempt.Miss> misses = new ArrayList<>();
    for (IntegerOp.Assertion goal : goals) {
      if (proof.proves(goal)) {
        continue;
      }
      AssertionSite site =
          new AssertionSite(obligation.method(), goal.index(), obligation.bound(), goal.action());
      boolean certain = obligation.bound() != null && proof.isCertainlyOpen(goal);
      ProofAttempt.Miss miss =
          abduce && !goal.inequality().isConstant() && misses.size() < MAX_ABDUCTIONS
              ? abduceAt(site, new BoundAbduction(proof, goal, translation.isRelational()), certain)
              : new ProofAttempt.Miss(site, List.of(), null, false, certain);
      if (obligation.bound() != null
          && miss.candidates().isEmpty()
          && !table.isWritten(obligation.bound())) {
        return List.of(miss);
      }
      misses.add(miss);
    }
    return extremeCandidates(misses);
  }

  private ProofAttempt.Miss abduceAt(AssertionSite site, BoundAbduction guesses, boolean certain) {
    List<Bound> sufficient = new ArrayList<>(guesses.sufficient());
    sufficient.sort(Comparator.comparing(bound -> !bound.isSpellable()));
    Set<Bound> candidates = new LinkedHashSet<>(untried(site, sufficient));
    boolean unique = candidates.size() == 1;
    Bound missing =
        candidates.stream().findFirst().orElse(sufficient.isEmpty() ? null : sufficient.get(0));
    if (candidates.stream().noneMatch(generator::isQualifier)) {
      candidates.addAll(untried(site, guesses.withSigns(this::isUntried)));
    }
    if (candidates.isEmpty()) {
      candidates.addAll(untried(site, guesses.checkedAgainstSize()));
    }
    candidates.addAll(untried(site, guesses.weakenedByOne(sufficient)));
    if (guesses.concernsParameters()) {
      candidates.addAll(untried(site, inherited(site.method())));
    }
    return new ProofAttempt.Miss(site, List.copyOf(candidates), missing, unique, certain);
  }

  /** What the methods that this one overrides say of their parameters. */
  List<Bound> inherited(MethodInfo method) {
    List<Bound> inherited = new ArrayList<>();
    for (MethodInfo parent : hierarchy.overridden(method)) {
      for (Bound bound : written.on(parent)) {
        if (bound.slot() instanceof ParameterValue parameter && bound.isSpellable()) {
          inherited.add(bound.at(new ParameterValue(method, parameter.number())));
        }
      }
    }
    return inherited;
  }

  private List<Bound> untried(AssertionSite site, List<Bound> bounds) {
    // A postcondition that needs a precondition as strong has only moved the question.
    boolean ofExit = site.bound() != null && site.bound().slot() instanceof BoundTarget.OnReturn;
    List<Bound> untried = new ArrayList<>(bounds);
    boolean ofSign = ofExit && site.bound() != null && !site.bound().isRelational();
    untried.removeIf(
        bound ->
            (ofExit && bound.slot() instanceof ParameterValue && (ofSign || bound.isRelational()))
                || !isUntried(bound));
    return untried;
  }

  private boolean isUntried(Bound bound) {
    if (table.all().contains(bound)) {
      return false;
    }
    for (Bound other : table.inForce(bound.slot().declaration())) {
      if (other.implies(bound)) {
        return false;
      }
    }
    return generator.refusal(bound) == null;
  }

  /** Reading {@code a[i]} to {@code a[i + 7]} abduces eight offsets; the extremes will do. */
  private static List<ProofAttempt.Miss> extremeCandidates(List<ProofAttempt.Miss> misses) {
    Map<Bound, Bound> strongest = new HashMap<>();
    Map<Bound, Bound> weakest = new HashMap<>();
    for (ProofAttempt.Miss miss : misses.size() > 2 ? misses : List.<ProofAttempt.Miss>of()) {
      for (Bound candidate : miss.candidates()) {
        strongest.merge(
            shape(candidate), candidate, (one, other) -> one.implies(other) ? one : other);
        weakest.merge(
            shape(candidate), candidate, (one, other) -> one.implies(other) ? other : one);
      }
    }
    UnaryOperator<Bound> extreme =
        candidate ->
            candidate.hierarchy() == IndexHierarchy.LOWER_BOUND || weakest.containsValue(candidate)
                ? candidate
                : strongest.getOrDefault(shape(candidate), candidate);
    return misses.stream()
        .map(miss -> miss.with(miss.candidates().stream().map(extreme).toList()))
        .toList();
  }

  private static Bound shape(Bound bound) {
    return new Bound(bound.slot(), bound.relation().plus(-bound.relation().constant()));
  }
}
