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
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/**
 * The shapes of bound that {@link BoundAbduction} tries against one state in which a goal fails.
 */
final class BoundTemplates {
  private static final int MAX_CONSTANT = 1 << 16;
  private static final Relation SUBJECT = Relation.of(Operand.SUBJECT);

  private final VariableDependencies deps;
  private final IntegerOp.Assertion goal;
  private final BitSet origins;
  private final BitSet known;
  private final boolean anyShape;

  final Set<Bound> found = new LinkedHashSet<>();
  private final Polyhedron given;
  private final Polyhedron failing;

  /** {@code known} are the variables that the goal or its state mentions. */
  BoundTemplates(
      VariableDependencies deps,
      IntegerOp.Assertion goal,
      BitSet known,
      Polyhedron given,
      boolean anyShape) {
    this.deps = deps;
    this.goal = goal;
    this.known = known;
    this.anyShape = anyShape;
    origins = deps.origins(goal.inequality());
    this.given = given;
    failing = given.copy();
    failing.assume(goal.inequality().complement());
  }

  void trySource(BoundSource source) {
    LinearExpression value = source.value();
    if (VariableSort.of(value.variableAt(0)) == VariableSort.LENGTH) {
      trySequence(source);
      return;
    }
    List<BoundTarget> slot = List.of(source.slot());
    tryShape(slot, SUBJECT, value, -1, 1);
    int before = found.size();
    boolean ofElements = new Bound(source.slot(), SUBJECT).isAboutElements();
    Map<Operand, LinearExpression> operands = ofElements ? Map.of() : operands(source, false);
    operands.forEach(
        (operand, limit) -> {
          if (!operand.length()) {
            tryShape(slot, Relation.of(operand).minus(SUBJECT), limit.minus(value), 0, 1);
          }
        });
    int number =
        source.slot() instanceof ParameterValue parameter ? parameter.number() : Integer.MAX_VALUE;
    tryLengths(slot, value, operands, offset -> offset.parameter() < number);
    if (anyShape && found.size() == before && failing.minimum(value) <= MAX_CONSTANT) {
      tryShape(slot, Relation.of(0).minus(SUBJECT), value.negated(), -MAX_CONSTANT, 0);
    }
  }

  /** A least length, the length of a parallel array, or the room that a helper has made. */
  private void trySequence(BoundSource source) {
    List<BoundTarget> slot = List.of(source.slot());
    Relation length = Relation.of(Operand.SUBJECT_LENGTH);
    tryShape(slot, length, source.value(), 1, MAX_CONSTANT);
    if (goal.inequality().size() < 2 && !(source.slot() instanceof BoundTarget.ResultValue)) {
      return;
    }
    Map<Operand, LinearExpression> operands = operands(source, true);
    operands.forEach(
        (operand, amount) -> {
          Relation rest = length.plus(operand, -1);
          LinearExpression left = source.value().minus(amount);
          if (operand.length()) {
            tryShape(slot, rest, left, 0, 0);
          } else if (anyShape && source.slot() instanceof BoundTarget.ResultValue) {
            tryShape(slot, rest, left, 0, MAX_CONSTANT);
            tryOffsets(
                slot, rest, left, operands, offset -> offset.compareTo(operand) < 0, MAX_CONSTANT);
          }
        });
  }

  /** Returns whether the call is relevant to the goal. */
  boolean tryExit(BoundSource source) {
    MethodInfo callee = ((BoundTarget.ResultValue) source.slot()).method();
    List<ReturnCondition> whens =
        callee.descriptor().endsWith(")Z")
            ? List.of(ReturnCondition.IF_TRUE, ReturnCondition.IF_FALSE)
            : List.of(ReturnCondition.ALWAYS);
    Map<Operand, LinearExpression> operands = operands(source, false);
    operands.forEach(
        (subject, value) -> {
          List<BoundTarget> slots =
              whens.stream()
                  .<BoundTarget>map(when -> new BoundTarget.OnReturn(callee, when, subject))
                  .toList();
          // Of a field and a parameter the field is the subject, and of two parameters the later.
          Predicate<Operand> mayBeOffset =
              offset ->
                  offset.parameter() > 0
                      && (subject.parameter() == 0 || offset.parameter() < subject.parameter());
          if (!subject.length()) {
            tryLengths(slots, value, operands, mayBeOffset);
          }
          if (anyShape && !value.isConstant()) {
            tryCheck(
                slots,
                subject,
                value,
                subject.length() ? operands(source, true) : operands,
                mayBeOffset);
          }
        });
    return anyShape
        ? !operands.values().stream().allMatch(LinearExpression::isConstant)
        : operands.keySet().stream().anyMatch(Operand::length) && operands.size() > 1;
  }

  /** What a helper that checks its arguments may show: a sign, a least length, or an order. */
  private void tryCheck(
      List<BoundTarget> slots,
      Operand subject,
      LinearExpression value,
      Map<Operand, LinearExpression> operands,
      Predicate<Operand> mayBeOffset) {
    tryShape(slots, SUBJECT, value, 0, subject.length() ? MAX_CONSTANT : 1);
    operands.forEach(
        (other, amount) -> {
          if (other.equals(subject) || other.length() != subject.length()) {
            return;
          }
          if (subject.length()) {
            tryShape(slots, SUBJECT.plus(other, -1), value.minus(amount), 0, 0);
          } else {
            Relation room = Relation.of(other).minus(SUBJECT);
            if (!tryShape(slots, room, amount.minus(value), 0, 1)) {
              tryOffsets(
                  slots,
                  room,
                  amount.minus(value),
                  operands,
                  mayBeOffset.and(offset -> !offset.equals(other)),
                  1);
            }
          }
        });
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
        tryOffsets(slots, room, roomLeft, operands, mayBeOffset, most);
      }
    }
  }

  /** Tries a shape less each of the integer operands in turn. */
  private void tryOffsets(
      List<BoundTarget> slots,
      Relation shape,
      LinearExpression value,
      Map<Operand, LinearExpression> operands,
      Predicate<Operand> mayBeOffset,
      long most) {
    operands.forEach(
        (offset, amount) -> {
          if (!offset.length() && mayBeOffset.test(offset)) {
            tryShape(slots, shape.plus(offset, -1), value.minus(amount), 0, most);
          }
        });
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

  /**
   * The operands that a bound on the source could mention, and that are related to the goal.
   *
   * @param ofLength whether the bound is on a length, which may be compared with any other
   */
  private Map<Operand, LinearExpression> operands(BoundSource source, boolean ofLength) {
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
              if ((operand.length() && !ofLength)
                  ? deps.origins(present).intersects(origins)
                  : ((source.isExit() || ofLength) && present.isConstant() && !operand.length())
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
}
