package dev.stubsmith.infer.relations.search;

import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.relations.bound.Bound;
import dev.stubsmith.infer.relations.bound.Slot;
import dev.stubsmith.infer.relations.bound.WrittenBounds;
import dev.stubsmith.infer.relations.graph.Graph;
import dev.stubsmith.infer.relations.graph.Op;
import dev.stubsmith.infer.relations.graph.Surroundings;
import dev.stubsmith.infer.relations.proof.Links;
import dev.stubsmith.infer.relations.proof.Proof;
import dev.stubsmith.infer.relations.proof.Wishes;
import dev.stubsmith.linear.index.Aspect;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Tries one method's goals under the bounds in force. Changes nothing, so threads may share it. */
record Examiner(
    Surroundings surroundings,
    WrittenBounds written,
    Family family,
    Admission admission,
    Ledger ledger) {
  /** {@code wishing}: whether to look for new bounds that would prove what fails. */
  Examination examine(MethodInfo method, boolean wishing) {
    try {
      Graph graph = Graph.of(method, surroundings, ledger::inForce);
      if (graph != null) {
        return examine(graph, wishing);
      }
    } catch (ArithmeticException tooLarge) {
      // The domain's own numbers overflowed.
    }
    return unfinished(method);
  }

  private static Examination unfinished(MethodInfo method) {
    return new Examination(method, false, Set.of(), List.of());
  }

  private Examination examine(Graph graph, boolean wishing) {
    MethodInfo method = graph.method();
    List<Op.Goal> goals = graph.goals();
    if (goals.isEmpty()) {
      return new Examination(method, true, Set.of(), List.of());
    }
    Links links = new Links(graph);
    goals.removeIf(goal -> goal.bound() == null && !links.isOpenToAnnotations(goal));
    Proof proof = Proof.attempt(graph, links, goals, premise -> true);
    if (proof == null) {
      return unfinished(method);
    }
    List<Examination.Miss> misses = new ArrayList<>();
    for (Op.Goal goal : goals) {
      if (!proof.proves(goal)) {
        Need need = new Need(method, goal.index(), goal.bound(), goal.action());
        boolean certain =
            goal.bound() != null
                && (proof.refutes(goal) || (goal.isNamed() && links.isPlain(goal.inequality())));
        misses.add(
            wishing && !goal.inequality().isConstant()
                ? miss(
                    need, new Wishes(graph, links, proof, goal), certain, links.testsInequality())
                : new Examination.Miss(need, List.of(), false, null, certain));
      }
    }
    return new Examination(method, true, proof.used(), strongestWishes(misses));
  }

  /** Takes the first of several ways of guessing that offers something untried. */
  private Examination.Miss miss(
      Need need, Wishes guesses, boolean certain, boolean testsInequality) {
    List<Bound> sufficient = guesses.sufficient();
    Bound wanting = sufficient.isEmpty() ? null : sufficient.get(0);
    List<Bound> wishes = untried(need, inherited(need.method()));
    if (wishes.isEmpty()) {
      wishes = untried(need, sufficient);
      if (wishes.size() == 1) {
        return new Examination.Miss(need, wishes, true, wanting, certain);
      }
    }
    if (wishes.isEmpty() && testsInequality) {
      // Given n >= -1, the test n != -1 would have shown n >= 0.
      wishes =
          untried(
              need,
              sufficient.stream()
                  .filter(Examiner::canBeWeaker)
                  .map(bound -> new Bound(bound.slot(), bound.relation().plus(1)))
                  .toList());
    }
    if (wishes.isEmpty()) {
      wishes = untried(need, guesses.withSigns(this::isUntried));
    }
    return new Examination.Miss(need, wishes, false, wanting, certain);
  }

  private static boolean canBeWeaker(Bound bound) {
    long constant = bound.relation().constant();
    return bound.aspect() == Aspect.LOWER_BOUND
        ? constant <= 0
        : constant == -1 && bound.isRelational();
  }

  /** What the methods that this one overrides say of their parameters. */
  private List<Bound> inherited(MethodInfo method) {
    List<Bound> inherited = new ArrayList<>();
    for (MethodInfo parent : family.overridden(method)) {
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
    return bounds.stream()
        .filter(
            bound -> !(ofExit && bound.slot() instanceof Slot.Parameter && bound.isRelational()))
        .filter(this::isUntried)
        .distinct()
        .toList();
  }

  private boolean isUntried(Bound bound) {
    if (ledger.all().contains(bound) || admission.refusal(bound) != null) {
      return false;
    }
    return ledger.inForce(bound.slot().declaration()).stream()
        .noneMatch(other -> other.implies(bound));
  }

  /** Reading {@code a[i]} to {@code a[i + 7]} needs one bound on {@code i}, and not eight. */
  private static List<Examination.Miss> strongestWishes(List<Examination.Miss> misses) {
    Map<Bound, Bound> strongest = new HashMap<>();
    for (Examination.Miss miss : misses) {
      miss.wishes()
          .forEach(
              wish ->
                  strongest.merge(
                      shape(wish), wish, (one, other) -> one.implies(other) ? one : other));
    }
    return misses.stream()
        .map(
            miss ->
                new Examination.Miss(
                    miss.need(),
                    miss.wishes().stream()
                        .map(wish -> strongest.getOrDefault(shape(wish), wish))
                        .toList(),
                    miss.obvious(),
                    miss.wanting(),
                    miss.certain()))
        .toList();
  }

  private static Bound shape(Bound bound) {
    return new Bound(bound.slot(), bound.relation().plus(-bound.relation().constant()));
  }
}
