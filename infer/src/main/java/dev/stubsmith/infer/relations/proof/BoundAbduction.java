package dev.stubsmith.infer.relations.proof;

import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.relations.bound.Bound;
import dev.stubsmith.infer.relations.bound.BoundTarget;
import dev.stubsmith.infer.relations.bound.BoundTarget.ParameterValue;
import dev.stubsmith.infer.relations.bound.BoundTarget.ReturnCondition;
import dev.stubsmith.infer.relations.bound.OperandResolver;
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
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/**
 * Template-based abduction: proposes bounds that would prove a failed goal. For each shape that an
 * annotation can take, it finds the weakest bound that excludes every state in which the goal is
 * false. A wrong candidate costs time and never soundness, since each is proved afterwards.
 */
public final class BoundAbduction {
  private static final int MAX_SOURCES = 6;
  private static final int MAX_EXITS = 2;
  private static final int MAX_SIGNS = 4;
  private static final int MAX_CONSTANT = 1 << 16;
  private static final Relation SUBJECT = Relation.of(Operand.SUBJECT);

  private final VariableDependencies deps;
  private final IntegerOp.Assertion goal;
  private final Polyhedron state;
  private final BitSet origins;
  private final BitSet known;
  private final List<BoundSource> sources = new ArrayList<>();
  private final List<BoundSource> exits = new ArrayList<>();

  public BoundAbduction(InvariantAnalysis proof, IntegerOp.Assertion goal) {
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
      if (bound.isRelational() ? constant == -1 : constant <= 0 && !bound.isAboutLength()) {
        weaker.add(new Bound(bound.slot(), bound.relation().plus(1)));
      }
    }
    return weaker;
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
    AbductionTrial trial = new AbductionTrial(given);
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

  /** The operands that a bound on the source could mention, and that are related to the goal. */
  private Map<Operand, LinearExpression> operands(BoundSource source) {
    Map<Operand, LinearExpression> operands = new LinkedHashMap<>();
    source
        .scope()
        .operands(source.slot(), known)
        .forEach(
            (operand, value) -> {
              LinearExpression present = value;
              for (int i = 0; i < value.size(); i++) {
                LinearExpression field =
                    known.get(value.variableAt(i)) ? null : deps.fieldCopiedBy(value.variableAt(i));
                present = field == null ? present : present.substitute(value.variableAt(i), field);
              }
              if (operand.length()
                  ? deps.origins(present).intersects(origins)
                  : (source.isExit() && present.isConstant())
                      || deps.areGrouped(present, goal.inequality())) {
                operands.put(operand, present);
              }
            });
    if (source.slot() instanceof ParameterValue parameter) {
      operands.keySet().removeIf(operand -> operand.parameter() == parameter.number());
    } else if (source.slot() instanceof BoundTarget.FieldValue field) {
      operands.remove(OperandResolver.of(field.field()));
    }
    return operands;
  }

  /** Tries the templates against one state. */
  private final class AbductionTrial {
    final Set<Bound> found = new LinkedHashSet<>();
    private final Polyhedron given;
    private final Polyhedron failing;

    AbductionTrial(Polyhedron given) {
      this.given = given;
      failing = given.copy();
      failing.assume(goal.inequality().complement());
    }

    void trySource(BoundSource source) {
      LinearExpression value = source.value();
      if (VariableSort.of(value.variableAt(0)) == VariableSort.LENGTH) {
        tryShape(
            List.of(source.slot()), Relation.of(Operand.SUBJECT_LENGTH), value, 1, MAX_CONSTANT);
        return;
      }
      List<BoundTarget> slot = List.of(source.slot());
      tryShape(slot, SUBJECT, value, -1, 1);
      Map<Operand, LinearExpression> operands = operands(source);
      operands.forEach(
          (operand, limit) -> {
            if (!operand.length()) {
              tryShape(slot, Relation.of(operand).minus(SUBJECT), limit.minus(value), 0, 1);
            }
          });
      int number =
          source.slot() instanceof ParameterValue parameter
              ? parameter.number()
              : Integer.MAX_VALUE;
      tryLengths(slot, value, operands, offset -> offset.parameter() < number);
    }

    /** Returns whether the call is relevant to the goal. */
    boolean tryExit(BoundSource source) {
      MethodInfo callee = ((BoundTarget.ResultValue) source.slot()).method();
      List<ReturnCondition> whens =
          callee.descriptor().endsWith("V")
              ? List.of(ReturnCondition.ALWAYS)
              : List.of(ReturnCondition.IF_TRUE, ReturnCondition.IF_FALSE);
      Map<Operand, LinearExpression> operands = operands(source);
      operands.forEach(
          (subject, value) -> {
            if (!subject.length()) {
              List<BoundTarget> slots =
                  whens.stream()
                      .<BoundTarget>map(when -> new BoundTarget.OnReturn(callee, when, subject))
                      .toList();
              // Of a field and a parameter the field is the subject, and of two parameters the
              // later.
              tryLengths(
                  slots,
                  value,
                  operands,
                  offset ->
                      offset.parameter() > 0
                          && (subject.parameter() == 0
                              || offset.parameter() < subject.parameter()));
            }
          });
      return operands.keySet().stream().anyMatch(Operand::length) && operands.size() > 1;
    }

    private void tryLengths(
        List<BoundTarget> slots,
        LinearExpression value,
        Map<Operand, LinearExpression> operands,
        Predicate<Operand> mayBeOffset) {
      for (Map.Entry<Operand, LinearExpression> sequence : operands.entrySet()) {
        Relation room = Relation.of(sequence.getKey()).minus(SUBJECT);
        LinearExpression roomLeft = sequence.getValue().minus(value);
        long most = sequence.getKey().length() ? largestOffset(sequence.getValue()) : 0;
        // What check(a, i, 4) promises of a[i + 3] is in terms of its third parameter.
        if (sequence.getKey().length()
            && (!tryShape(slots, room, roomLeft, 0, most)
                || slots.get(0) instanceof BoundTarget.OnReturn)) {
          operands.forEach(
              (offset, amount) -> {
                if (!offset.length() && mayBeOffset.test(offset)) {
                  tryShape(slots, room.plus(offset, -1), roomLeft.minus(amount), 0, most);
                }
              });
        }
      }
    }

    /** Against a known length, a large offset only says in disguise that the value is small. */
    private long largestOffset(LinearExpression length) {
      long known = given.maximum(length);
      return Math.min(
          MAX_CONSTANT, Math.max(known / 2, Math.max(1, Math.abs(goal.inequality().constant()))));
    }

    /** Looks for a bound {@code shape >= k}, with k between {@code least} and {@code most}. */
    private boolean tryShape(
        List<BoundTarget> slots, Relation shape, LinearExpression value, long least, long most) {
      long highestFailing = failing.maximum(value);
      if (highestFailing >= most) {
        return false;
      }
      long limit = Math.max(highestFailing + 1, least);
      // One that merely makes the goal unreachable is not what the code means.
      if (given.maximum(value) < limit) {
        return false;
      }
      slots.forEach(slot -> found.add(new Bound(slot, shape.plus(-limit))));
      return true;
    }
  }
}
