package dev.stubsmith.checker.relations;

import dev.stubsmith.linear.IntegerOperator;
import dev.stubsmith.linear.Interval;
import dev.stubsmith.linear.LinearExpression;
import dev.stubsmith.linear.Polyhedron;
import dev.stubsmith.linear.VariableSort;
import dev.stubsmith.linear.ZeroComparison;
import javax.lang.model.type.TypeMirror;
import org.checkerframework.dataflow.cfg.node.BinaryOperationNode;
import org.checkerframework.dataflow.cfg.node.BitwiseComplementNode;
import org.checkerframework.dataflow.cfg.node.IntegerLiteralNode;
import org.checkerframework.dataflow.cfg.node.NarrowingConversionNode;
import org.checkerframework.dataflow.cfg.node.Node;
import org.checkerframework.dataflow.cfg.node.NullChkNode;
import org.checkerframework.dataflow.cfg.node.NumericalAdditionNode;
import org.checkerframework.dataflow.cfg.node.NumericalMinusNode;
import org.checkerframework.dataflow.cfg.node.NumericalSubtractionNode;
import org.checkerframework.dataflow.cfg.node.TypeCastNode;
import org.checkerframework.dataflow.cfg.node.UnaryOperationNode;
import org.checkerframework.dataflow.cfg.node.ValueLiteralNode;
import org.checkerframework.dataflow.cfg.node.WideningConversionNode;
import org.jspecify.annotations.Nullable;

/** The transfer functions for literals, arithmetic operators and conversions. */
record ArithmeticTransfer(NodeVariables variables) {
  /** Sets the node's variable: to an unknown value of its type, if it is none of these. */
  void evaluate(Node node, Polyhedron state) {
    unknown(node, state);
    if (node instanceof ValueLiteralNode literal) {
      constant(node, literal.getValue(), state);
    } else if (node instanceof BinaryOperationNode binary && hasIntegralOperands(binary)) {
      binary(binary, state);
    } else if (node instanceof UnaryOperationNode unary
        && NodeVariables.isIntegral(unary.getOperand().getType())) {
      LinearExpression operand = variables.value(unary.getOperand());
      if (node instanceof NumericalMinusNode) {
        IntegerOperator.NEGATE.apply(
            state, variables.variable(node), operand, LinearExpression.ZERO);
      } else {
        state.assign(
            variables.variable(node),
            node instanceof BitwiseComplementNode ? operand.complement() : operand);
      }
    } else if (node instanceof TypeCastNode
        || node instanceof WideningConversionNode
        || node instanceof NarrowingConversionNode
        || node instanceof NullChkNode) {
      convert(node.getOperands().iterator().next(), node, state);
    }
  }

  void unknown(Node node, Polyhedron state) {
    state.forget(variables.variable(node));
    if (!(node instanceof BinaryOperationNode)) {
      assumeRange(variables.value(node), node.getType(), state);
    }
  }

  static void assumeRange(LinearExpression value, TypeMirror type, Polyhedron state) {
    Interval range = Interval.ofNarrowType(NodeVariables.nameOf(type));
    if (range != null) {
      range.assume(state, value);
    }
  }

  void constant(Node node, @Nullable Object constant, Polyhedron state) {
    LinearExpression value = NodeVariables.constant(constant);
    if (value != null) {
      state.assign(variables.variable(node), value);
    } else if (constant instanceof Long large) {
      state.assume(Interval.beyondTracked(variables.value(node), large));
    }
  }

  /** Gives {@code to} the value of {@code from}, as a cast to its type would. */
  void convert(Node from, Node to, Polyhedron state) {
    VariableSort source = NodeVariables.sortOf(from);
    VariableSort target = NodeVariables.sortOf(to);
    IntegerOperator narrowing =
        switch (to.getType().getKind()) {
          case BYTE -> IntegerOperator.TO_BYTE;
          case SHORT -> IntegerOperator.TO_SHORT;
          case CHAR -> IntegerOperator.TO_CHAR;
          case INT -> source == VariableSort.LONG ? IntegerOperator.TO_INT : null;
          default -> null;
        };
    if (source == null
        || target == null
        || (source == VariableSort.LENGTH) != (target == VariableSort.LENGTH)) {
      unknown(to, state);
    } else if (narrowing != null) {
      narrowing.apply(state, variables.variable(to), variables.value(from), LinearExpression.ZERO);
    } else {
      state.assign(variables.variable(to), variables.value(from));
    }
  }

  static boolean hasIntegralOperands(BinaryOperationNode node) {
    return NodeVariables.isIntegral(node.getLeftOperand().getType())
        && NodeVariables.isIntegral(node.getRightOperand().getType());
  }

  /** Null unless the node compares integers. */
  static @Nullable ZeroComparison comparison(BinaryOperationNode node) {
    return !hasIntegralOperands(node)
        ? null
        : switch (node.getTree().getKind()) {
          case EQUAL_TO -> ZeroComparison.EQUAL;
          case NOT_EQUAL_TO -> ZeroComparison.NOT_EQUAL;
          case LESS_THAN -> ZeroComparison.LESS;
          case LESS_THAN_EQUAL -> ZeroComparison.LESS_OR_EQUAL;
          case GREATER_THAN -> ZeroComparison.GREATER;
          case GREATER_THAN_EQUAL -> ZeroComparison.GREATER_OR_EQUAL;
          default -> null;
        };
  }

  private void binary(BinaryOperationNode node, Polyhedron state) {
    LinearExpression left = variables.value(node.getLeftOperand());
    LinearExpression right = variables.value(node.getRightOperand());
    int result = variables.variable(node);
    if (node instanceof NumericalSubtractionNode
        && node.getLeftOperand() instanceof NumericalMinusNode minus
        && node.getRightOperand() instanceof IntegerLiteralNode literal
        && literal.getValue() == 1) {
      // In -x - 1 the subtraction undoes an overflow.
      state.assign(result, variables.value(minus.getOperand()).complement());
      return;
    }
    if (node instanceof NumericalAdditionNode || node instanceof NumericalSubtractionNode) {
      LinearExpression sum =
          node instanceof NumericalAdditionNode ? left.plus(right) : left.minus(right);
      // A sum is taken not to overflow, unless it plainly does.
      boolean overflows =
          state.minimum(sum) > Interval.INT.high() || state.maximum(sum) < Interval.INT.low();
      if (VariableSort.of(result) == VariableSort.LONG || !overflows) {
        state.assign(result, sum);
      }
      return;
    }
    IntegerOperator operator =
        switch (node.getTree().getKind()) {
          case MULTIPLY -> IntegerOperator.MULTIPLY;
          case DIVIDE -> IntegerOperator.DIVIDE;
          case REMAINDER -> IntegerOperator.REMAINDER;
          case LEFT_SHIFT -> IntegerOperator.SHIFT_LEFT;
          case RIGHT_SHIFT -> IntegerOperator.SHIFT_RIGHT;
          case UNSIGNED_RIGHT_SHIFT -> IntegerOperator.UNSIGNED_SHIFT_RIGHT;
          case AND -> IntegerOperator.AND;
          case OR -> IntegerOperator.OR;
          case XOR -> IntegerOperator.XOR;
          default -> null;
        };
    if (operator != null) {
      operator.apply(state, result, left, right);
    }
  }
}
