package dev.stubsmith.checker.relations;

import dev.stubsmith.linear.Comparison;
import dev.stubsmith.linear.Linear;
import dev.stubsmith.linear.Operator;
import dev.stubsmith.linear.Polyhedron;
import dev.stubsmith.linear.Range;
import dev.stubsmith.linear.Sort;
import javax.lang.model.type.TypeMirror;
import org.checkerframework.dataflow.cfg.node.BinaryOperationNode;
import org.checkerframework.dataflow.cfg.node.BitwiseComplementNode;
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

/** Gives literals, operators and conversions their values. */
record Arithmetic(Variables variables) {
  /** Sets the node's variable: to an unknown value of its type, if it is none of these. */
  void evaluate(Node node, Polyhedron state) {
    unknown(node, state);
    if (node instanceof ValueLiteralNode literal) {
      constant(node, literal.getValue(), state);
    } else if (node instanceof BinaryOperationNode binary && hasIntegralOperands(binary)) {
      binary(binary, state);
    } else if (node instanceof UnaryOperationNode unary
        && Variables.isIntegral(unary.getOperand().getType())) {
      Linear operand = variables.value(unary.getOperand());
      Linear value =
          node instanceof NumericalMinusNode
              ? operand.negated()
              : node instanceof BitwiseComplementNode ? operand.complement() : operand;
      state.assign(variables.variable(node), value);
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

  static void assumeRange(Linear value, TypeMirror type, Polyhedron state) {
    Range range =
        switch (type.getKind()) {
          case BYTE -> Range.BYTE;
          case SHORT -> Range.SHORT;
          case CHAR -> Range.CHAR;
          default -> null;
        };
    if (range != null) {
      range.assume(state, value);
    }
  }

  void constant(Node node, @Nullable Object constant, Polyhedron state) {
    Linear value = Variables.constant(constant);
    if (value != null) {
      state.assign(variables.variable(node), value);
    } else if (constant instanceof Long large) {
      state.assume(Range.beyondTracked(variables.value(node), large));
    }
  }

  /** Gives {@code to} the value of {@code from}, as a cast to its type would. */
  void convert(Node from, Node to, Polyhedron state) {
    Sort source = Variables.sortOf(from);
    Sort target = Variables.sortOf(to);
    Operator narrowing =
        switch (to.getType().getKind()) {
          case BYTE -> Operator.TO_BYTE;
          case SHORT -> Operator.TO_SHORT;
          case CHAR -> Operator.TO_CHAR;
          case INT -> source == Sort.LONG ? Operator.TO_INT : null;
          default -> null;
        };
    if (source == null || target == null || (source == Sort.LENGTH) != (target == Sort.LENGTH)) {
      unknown(to, state);
    } else if (narrowing != null) {
      narrowing.apply(state, variables.variable(to), variables.value(from), Linear.ZERO);
    } else {
      state.assign(variables.variable(to), variables.value(from));
    }
  }

  static boolean hasIntegralOperands(BinaryOperationNode node) {
    return Variables.isIntegral(node.getLeftOperand().getType())
        && Variables.isIntegral(node.getRightOperand().getType());
  }

  /** Null unless the node compares integers. */
  static @Nullable Comparison comparison(BinaryOperationNode node) {
    return !hasIntegralOperands(node)
        ? null
        : switch (node.getTree().getKind()) {
          case EQUAL_TO -> Comparison.EQUAL;
          case NOT_EQUAL_TO -> Comparison.NOT_EQUAL;
          case LESS_THAN -> Comparison.LESS;
          case LESS_THAN_EQUAL -> Comparison.LESS_OR_EQUAL;
          case GREATER_THAN -> Comparison.GREATER;
          case GREATER_THAN_EQUAL -> Comparison.GREATER_OR_EQUAL;
          default -> null;
        };
  }

  private void binary(BinaryOperationNode node, Polyhedron state) {
    Linear left = variables.value(node.getLeftOperand());
    Linear right = variables.value(node.getRightOperand());
    int result = variables.variable(node);
    if (node instanceof NumericalAdditionNode || node instanceof NumericalSubtractionNode) {
      Linear sum = node instanceof NumericalAdditionNode ? left.plus(right) : left.minus(right);
      // A sum is taken not to overflow, unless it plainly does.
      boolean overflows =
          state.minimum(sum) > Range.INT.high() || state.maximum(sum) < Range.INT.low();
      if (Sort.of(result) == Sort.LONG || !overflows) {
        state.assign(result, sum);
      }
      return;
    }
    Operator operator =
        switch (node.getTree().getKind()) {
          case MULTIPLY -> Operator.MULTIPLY;
          case DIVIDE -> Operator.DIVIDE;
          case REMAINDER -> Operator.REMAINDER;
          case LEFT_SHIFT -> Operator.SHIFT_LEFT;
          case RIGHT_SHIFT -> Operator.SHIFT_RIGHT;
          case UNSIGNED_RIGHT_SHIFT -> Operator.UNSIGNED_SHIFT_RIGHT;
          case AND -> Operator.AND;
          case OR -> Operator.OR;
          case XOR -> Operator.XOR;
          default -> null;
        };
    if (operator != null) {
      operator.apply(state, result, left, right);
    }
  }
}
