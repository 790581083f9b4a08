package dev.stubsmith.infer.relations.search;

import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.relations.bound.Bound;
import dev.stubsmith.infer.relations.bound.Premise;
import dev.stubsmith.infer.relations.bound.Slot;
import dev.stubsmith.infer.relations.bound.WrittenBounds;
import dev.stubsmith.infer.relations.graph.Graph;
import dev.stubsmith.infer.relations.graph.Op;
import dev.stubsmith.infer.relations.graph.Surroundings;
import dev.stubsmith.infer.relations.proof.Links;
import dev.stubsmith.infer.relations.proof.Proof;
import dev.stubsmith.infer.relations.proof.Wishes;
import dev.stubsmith.linear.Hulls;
import dev.stubsmith.linear.index.Aspect;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;

/** Tries a method's goals under the bounds in force. Changes nothing, so threads may share it. */
record Examiner(
    Surroundings surroundings,
    WrittenBounds written,
    Hierarchy hierarchy,
    Admission admission,
    Ledger ledger,
    Hulls hulls) {
  /** In one method, so many open goals are asked what they wish for. */
  private static final int MAX_WISHERS = 48;

  /** {@code wishing}: whether to look for new bounds that would prove what fails. */
  List<Attempt> examine(MethodInfo method, Set<Duty> duties, boolean wishing) {
    try {
      Graph graph = Graph.of(method, surroundings, ledger::inForce);
      if (graph != null) {
        return examine(graph, duties, wishing);
      }
    } catch (ArithmeticException tooLarge) {
      // The domain's own numbers overflowed.
    }
    return unfinished(duties);
  }

  /** The goals of each duty, less those that no annotation could help with. */
  Map<Duty, List<Op.Goal>> goals(Graph graph, Links links, Set<Duty> duties) {
    Map<Duty, List<Op.Goal>> goals = new LinkedHashMap<>();
    duties.forEach(duty -> goals.put(duty, new ArrayList<>()));
    for (Op.Goal goal : graph.goals()) {
      Bound bound = ledger.all().contains(goal.bound()) ? goal.bound() : null;
      List<Op.Goal> ofDuty = goals.get(new Duty(graph.method(), bound));
      if (ofDuty != null && (bound != null || links.isOpenToAnnotations(goal))) {
        ofDuty.add(goal);
      }
    }
    return goals;
  }

  private static List<Attempt> unfinished(Set<Duty> duties) {
    return duties.stream()
        .map(duty -> new Attempt(duty, false, Set.of(), List.of(), false, false, 0))
        .toList();
  }

  private List<Attempt> examine(Graph graph, Set<Duty> duties, boolean wishing) {
    Links links = new Links(graph);
    Map<Duty, List<Op.Goal>> goals = goals(graph, links, duties);
    List<Op.Goal> all = new ArrayList<>();
    goals.values().forEach(all::addAll);
    Proof proof = Proof.attempt(graph, links, all, premise -> true, hulls);
    if (proof == null) {
      return unfinished(duties);
    }
    List<Attempt> attempts = new ArrayList<>();
    goals.forEach(
        (duty, ofDuty) -> {
          List<Attempt.Miss> misses = misses(duty, ofDuty, proof, wishing);
          Set<Premise> used = ofDuty.isEmpty() ? Set.of() : proof.used();
          attempts.add(
              new Attempt(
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

  private List<Attempt.Miss> misses(Duty duty, List<Op.Goal> goals, Proof proof, boolean wishing) {
    List<Attempt.Miss> misses = new ArrayList<>();
    for (Op.Goal goal : goals) {
      if (proof.proves(goal)) {
        continue;
      }
      Need need = new Need(duty.method(), goal.index(), duty.bound(), goal.action());
      boolean certain = duty.bound() != null && proof.isCertainlyOpen(goal);
      Attempt.Miss miss =
          wishing && !goal.inequality().isConstant() && misses.size() < MAX_WISHERS
              ? wish(need, new Wishes(proof, goal), certain)
              : new Attempt.Miss(need, List.of(), null, false, certain);
      if (duty.bound() != null && miss.wishes().isEmpty() && !ledger.isWritten(duty.bound())) {
        return List.of(miss);
      }
      misses.add(miss);
    }
    return fewerWishes(misses);
  }

  private Attempt.Miss wish(Need need, Wishes guesses, boolean certain) {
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
    return new Attempt.Miss(need, List.copyOf(wishes), wanting, obvious, certain);
  }

  /** What the methods that this one overrides say of their parameters. */
  List<Bound> inherited(MethodInfo method) {
    List<Bound> inherited = new ArrayList<>();
    for (MethodInfo parent : hierarchy.overridden(method)) {
      for (Bound bound : written.on(parent)) {
        if (bound.slot() instanceof Slot.Parameter parameter && bound.isSpellable()) {
          inherited.add(bound.at(new Slot.Parameter(method, parameter.number())));
        }
      }
    }
    return inherited;
  }

  private List<Bound> untried(Need need, List<Bound> bounds) {
    // A postcondition that needs a precondition as strong has only moved the question.
    boolean ofExit = need.bound() != null && need.bound().slot() instanceof Slot.Exit;
    List<Bound> untried = new ArrayList<>(bounds);
    untried.removeIf(
        bound ->
            (ofExit && bound.slot() instanceof Slot.Parameter && bound.isRelational())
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
  private static List<Attempt.Miss> fewerWishes(List<Attempt.Miss> misses) {
    Map<Bound, Bound> strongest = new HashMap<>();
    Map<Bound, Bound> weakest = new HashMap<>();
    for (Attempt.Miss miss : misses.size() > 2 ? misses : List.<Attempt.Miss>of()) {
      for (Bound wish : miss.wishes()) {
        strongest.merge(shape(wish), wish, (one, other) -> one.implies(other) ? one : other);
        weakest.merge(shape(wish), wish, (one, other) -> one.implies(other) ? other : one);
      }
    }
    UnaryOperator<Bound> extreme =
        wish ->
            wish.aspect() == Aspect.LOWER_BOUND || weakest.containsValue(wish)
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
