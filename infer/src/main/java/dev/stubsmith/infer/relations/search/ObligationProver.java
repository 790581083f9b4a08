package dev.stubsmith.infer.relations.search;

import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.relations.bound.Bound;
import dev.stubsmith.infer.relations.bound.BoundTarget;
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
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;

/** Tries a method's goals under the bounds in force. Changes nothing, so threads may share it. */
record ObligationProver(
    TranslationContext surroundings,
    DeclaredBounds written,
    Hierarchy hierarchy,
    ObligationGenerator admission,
    BoundTable ledger,
    JoinCache hulls) {
  /** In one method, so many open goals are asked what they wish for. */
  private static final int MAX_WISHERS = 48;

  /** {@code wishing}: whether to look for new bounds that would prove what fails. */
  List<ProofAttempt> examine(MethodInfo method, Set<ProofObligation> duties, boolean wishing) {
    try {
      IntegerCfg graph = IntegerCfg.of(method, surroundings, ledger::inForce);
      if (graph != null) {
        return examine(graph, duties, wishing);
      }
    } catch (ArithmeticException tooLarge) {
      // The domain's own numbers overflowed.
    }
    return unfinished(duties);
  }

  /** The goals of each duty, less those that no annotation could help with. */
  Map<ProofObligation, List<IntegerOp.Assertion>> goals(
      IntegerCfg graph, VariableDependencies links, Set<ProofObligation> duties) {
    Map<ProofObligation, List<IntegerOp.Assertion>> goals = new LinkedHashMap<>();
    duties.forEach(duty -> goals.put(duty, new ArrayList<>()));
    for (IntegerOp.Assertion goal : graph.goals()) {
      Bound bound = ledger.all().contains(goal.bound()) ? goal.bound() : null;
      List<IntegerOp.Assertion> ofDuty = goals.get(new ProofObligation(graph.method(), bound));
      if (ofDuty != null && (bound != null || links.isOpenToAnnotations(goal))) {
        ofDuty.add(goal);
      }
    }
    return goals;
  }

  private static List<ProofAttempt> unfinished(Set<ProofObligation> duties) {
    return duties.stream()
        .map(duty -> new ProofAttempt(duty, false, Set.of(), List.of(), false, false, 0))
        .toList();
  }

  private List<ProofAttempt> examine(
      IntegerCfg graph, Set<ProofObligation> duties, boolean wishing) {
    VariableDependencies links = new VariableDependencies(graph);
    Map<ProofObligation, List<IntegerOp.Assertion>> goals = goals(graph, links, duties);
    List<IntegerOp.Assertion> all = new ArrayList<>();
    goals.values().forEach(all::addAll);
    InvariantAnalysis proof = InvariantAnalysis.attempt(graph, links, all, premise -> true, hulls);
    if (proof == null) {
      return unfinished(duties);
    }
    List<ProofAttempt> attempts = new ArrayList<>();
    goals.forEach(
        (duty, ofDuty) -> {
          List<ProofAttempt.Miss> misses = misses(duty, ofDuty, proof, wishing);
          Set<Premise> used = ofDuty.isEmpty() ? Set.of() : proof.used();
          attempts.add(
              new ProofAttempt(
                  duty,
                  true,
                  used,
                  misses,
                  misses.size() < ofDuty.size(),
                  ofDuty.size() == all.size(),
                  proof.effort()));
        });
    return attempts;
  }

  private List<ProofAttempt.Miss> misses(
      ProofObligation duty,
      List<IntegerOp.Assertion> goals,
      InvariantAnalysis proof,
      boolean wishing) {
    List<ProofAttempt.Miss> misses = new ArrayList<>();
    for (IntegerOp.Assertion goal : goals) {
      if (proof.proves(goal)) {
        continue;
      }
      AssertionSite need =
          new AssertionSite(duty.method(), goal.index(), duty.bound(), goal.action());
      boolean certain = duty.bound() != null && proof.isCertainlyOpen(goal);
      ProofAttempt.Miss miss =
          wishing && !goal.inequality().isConstant() && misses.size() < MAX_WISHERS
              ? wish(need, new BoundAbduction(proof, goal), certain)
              : new ProofAttempt.Miss(need, List.of(), null, false, certain);
      if (duty.bound() != null && miss.wishes().isEmpty() && !ledger.isWritten(duty.bound())) {
        return List.of(miss);
      }
      misses.add(miss);
    }
    return fewerWishes(misses);
  }

  private ProofAttempt.Miss wish(AssertionSite need, BoundAbduction guesses, boolean certain) {
    List<Bound> sufficient = guesses.sufficient();
    Set<Bound> wishes = new LinkedHashSet<>(untried(need, sufficient));
    boolean obvious = wishes.size() == 1;
    Bound wanting =
        wishes.stream().findFirst().orElse(sufficient.isEmpty() ? null : sufficient.get(0));
    if (wishes.isEmpty()) {
      wishes.addAll(untried(need, guesses.withSigns(this::isUntried)));
    }
    wishes.addAll(untried(need, guesses.oneShort(sufficient)));
    if (guesses.concernsParameters()) {
      wishes.addAll(untried(need, inherited(need.method())));
    }
    return new ProofAttempt.Miss(need, List.copyOf(wishes), wanting, obvious, certain);
  }

  /** What the methods that this one overrides say of their parameters. */
  List<Bound> inherited(MethodInfo method) {
    List<Bound> inherited = new ArrayList<>();
    for (MethodInfo parent : hierarchy.overridden(method)) {
      for (Bound bound : written.on(parent)) {
        if (bound.slot() instanceof BoundTarget.ParameterValue parameter && bound.isSpellable()) {
          inherited.add(bound.at(new BoundTarget.ParameterValue(method, parameter.number())));
        }
      }
    }
    return inherited;
  }

  private List<Bound> untried(AssertionSite need, List<Bound> bounds) {
    // A postcondition that needs a precondition as strong has only moved the question.
    boolean ofExit = need.bound() != null && need.bound().slot() instanceof BoundTarget.OnReturn;
    List<Bound> untried = new ArrayList<>(bounds);
    untried.removeIf(
        bound ->
            (ofExit && bound.slot() instanceof BoundTarget.ParameterValue && bound.isRelational())
                || !isUntried(bound));
    return untried;
  }

  private boolean isUntried(Bound bound) {
    if (ledger.all().contains(bound)) {
      return false;
    }
    for (Bound other : ledger.inForce(bound.slot().declaration())) {
      if (other.implies(bound)) {
        return false;
      }
    }
    return admission.refusal(bound) == null;
  }

  /** Reading {@code a[i]} to {@code a[i + 7]} wishes for eight offsets; the extremes will do. */
  private static List<ProofAttempt.Miss> fewerWishes(List<ProofAttempt.Miss> misses) {
    Map<Bound, Bound> strongest = new HashMap<>();
    Map<Bound, Bound> weakest = new HashMap<>();
    for (ProofAttempt.Miss miss : misses.size() > 2 ? misses : List.<ProofAttempt.Miss>of()) {
      for (Bound wish : miss.wishes()) {
        strongest.merge(shape(wish), wish, (one, other) -> one.implies(other) ? one : other);
        weakest.merge(shape(wish), wish, (one, other) -> one.implies(other) ? other : one);
      }
    }
    UnaryOperator<Bound> extreme =
        wish ->
            wish.aspect() == IndexHierarchy.LOWER_BOUND || weakest.containsValue(wish)
                ? wish
                : strongest.getOrDefault(shape(wish), wish);
    return misses.stream()
        .map(miss -> miss.with(miss.wishes().stream().map(extreme).toList()))
        .toList();
  }

  private static Bound shape(Bound bound) {
    return new Bound(bound.slot(), bound.relation().plus(-bound.relation().constant()));
  }
}
