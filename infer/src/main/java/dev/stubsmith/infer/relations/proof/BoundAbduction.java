package dev.stubsmith.infer.relations.proof;

import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.relations.bound.Bound;
import dev.stubsmith.infer.relations.bound.BoundTarget;
import dev.stubsmith.infer.relations.graph.BoundSource;
import dev.stubsmith.infer.relations.graph.IntegerOp;
import dev.stubsmith.linear.LinearExpression;
import dev.stubsmith.linear.Polyhedron;
import dev.stubsmith.linear.VariableSort;
import dev.stubsmith.linear.index.Operand;
import dev.stubsmith.linear.index.Relation;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/**
 * Template-based abduction: proposes bounds that would prove a failed goal. For each shape that an
 * annotation can take, it finds the weakest bound that excludes every state in which the goal is
 * false. A wrong candidate costs time and never soundness, since each is proved afterwards.
 */
public final class BoundAbduction {
  private static final int MAX_SOURCES = 6;
  private static final int MAX_EXITS = 3;
  private static final int MAX_SIGNS = 4;
  private static final Relation SUBJECT = Relation.of(Operand.SUBJECT);

  private final VariableDependencies deps;
  private final IntegerOp.Assertion goal;
  private final Polyhedron state;
  private final BitSet origins;
  private final BitSet known;
  private final List<BoundSource> sources = new ArrayList<>();
  private final List<BoundSource> exits = new ArrayList<>();

  private final boolean anyShape;

  /** {@code anyShape}: whether to propose bounds that none of CF's qualifiers can state. */
  public BoundAbduction(InvariantAnalysis proof, IntegerOp.Assertion goal, boolean anyShape) {
    this.anyShape = anyShape;
    this.deps = proof.deps;
    this.goal = goal;
    state = proof.stateAt(goal);
    origins = deps.origins(goal.inequality());
    known = state.variables();
    goal.inequality().addVariablesTo(known);
    BitSet neighbourhood = deps.neighbourhood(goal);
    for (BoundSource source : proof.graph.sources()) {
      if (source.isExit()) {
        if (source.index() < goal.index()) {
          exits.add(source);
        }
      } else if (source.index() < 0
          ? deps.areGrouped(source.value(), goal.inequality())
          : neighbourhood.get(source.value().variableAt(0))) {
        sources.add(source);
      }
    }
    Comparator<BoundSource> nearest =
        Comparator.comparingInt(
            source -> source.index() < 0 ? 0 : Math.abs(goal.index() - source.index()));
    sources.sort(nearest);
    exits.sort(nearest);
  }

  /** Bounds each of which proves the goal by itself. */
  public List<Bound> sufficient() {
    return sufficient(state);
  }

  /**
   * The bounds weakened by one, where a disequality test may do the rest: {@code n != -1} given
   * {@code n >= -1}.
   */
  public List<Bound> weakenedByOne(List<Bound> sufficient) {
    List<Bound> weaker = new ArrayList<>();
    for (Bound bound : deps.testsInequality() ? sufficient : List.<Bound>of()) {
      long constant = bound.relation().constant();
      if (!bound.isAboutLength()
          && bound.isSpellable()
          && (bound.isRelational() ? constant == -1 : constant <= 0)) {
        weaker.add(new Bound(bound.slot(), bound.relation().plus(1)));
      }
    }
    return weaker;
  }

  /**
   * That a helper has checked the index against another of its arguments. This proves nothing by
   * itself, but may leave a goal that a bound on that argument proves.
   */
  public List<Bound> checkedAgainstSize() {
    List<Bound> bounds = new ArrayList<>();
    for (BoundSource exit :
        anyShape && isUpperBound()
            ? exits.subList(0, Math.min(exits.size(), MAX_EXITS))
            : List.<BoundSource>of()) {
      MethodInfo helper = ((BoundTarget.ResultValue) exit.slot()).method();
      Map<Operand, LinearExpression> arguments = exit.scope().operands(exit.slot(), new BitSet());
      arguments
          .keySet()
          .removeIf(
              operand ->
                  operand.length() || !helper.isStatic() || helper.descriptor().endsWith(")Z"));
      arguments.forEach(
          (index, value) ->
              arguments.forEach(
                  (size, limit) -> {
                    if (index.compareTo(size) < 0
                        && !limit.isConstant()
                        && deps.origins(value).intersects(origins)) {
                      Bound atMost =
                          new Bound(
                              new BoundTarget.OnReturn(
                                  helper, BoundTarget.ReturnCondition.ALWAYS, index),
                              Relation.of(size).minus(SUBJECT));
                      bounds.add(atMost);
                      bounds.add(new Bound(atMost.slot(), atMost.relation().plus(-1)));
                    }
                  }));
    }
    return bounds;
  }

  public boolean concernsParameters() {
    return sources.stream().anyMatch(source -> source.index() < 0);
  }

  /**
   * Non-negativity of the values that the goal depends on, and the bounds that would then prove it.
   */
  public List<Bound> withSigns(Predicate<Bound> isPossible) {
    List<Bound> signs = new ArrayList<>();
    Polyhedron signed = state.copy();
    for (BoundSource source : sources) {
      int variable = source.value().variableAt(0);
      Bound sign = new Bound(source.slot(), SUBJECT);
      if (signs.size() < MAX_SIGNS
          && VariableSort.of(variable) != VariableSort.LENGTH
          && (origins.get(variable) || known.get(variable))
          && !state.entails(source.value())
          && isPossible.test(sign)) {
        signs.add(sign);
        signed.learn(source.value());
      }
    }
    if (signs.isEmpty() || signed.entails(goal.inequality())) {
      return signs;
    }
    List<Bound> more = sufficient(signed);
    // A lower bound is often lost at a join or an operator for want of a sign, so try regardless.
    if (more.isEmpty() && !deps.passesThroughOperator(origins) && isUpperBound()) {
      return List.of();
    }
    signs.addAll(more);
    return signs;
  }

  private boolean isUpperBound() {
    for (int i = 0; i < goal.inequality().size(); i++) {
      if (VariableSort.of(goal.inequality().variableAt(i)) == VariableSort.LENGTH) {
        return true;
      }
    }
    return false;
  }

  private List<Bound> sufficient(Polyhedron given) {
    BoundTemplates trial = new BoundTemplates(deps, goal, known, given, anyShape);
    int tried = 0;
    for (BoundSource source : sources) {
      if (known.get(source.value().variableAt(0))
          && (source.index() < 0 || tried++ < MAX_SOURCES)) {
        trial.trySource(source);
      }
    }
    tried = 0;
    for (int i = 0; i < exits.size() && i < MAX_SOURCES && tried < MAX_EXITS; i++) {
      tried += trial.tryExit(exits.get(i)) ? 1 : 0;
    }
    return new ArrayList<>(trial.found);
  }
}
