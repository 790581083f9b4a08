package dev.stubsmith.checker.relations;

import dev.stubsmith.checker.relations.RelationalStore.NoValue;
import dev.stubsmith.linear.FlagPartition;
import dev.stubsmith.linear.LinearExpression;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.checkerframework.dataflow.analysis.ConditionalTransferResult;
import org.checkerframework.dataflow.analysis.RegularTransferResult;
import org.checkerframework.dataflow.analysis.TransferInput;
import org.checkerframework.dataflow.analysis.TransferResult;
import org.checkerframework.dataflow.cfg.ControlFlowGraph;
import org.checkerframework.dataflow.cfg.block.Block;
import org.checkerframework.dataflow.cfg.node.AssignmentNode;
import org.checkerframework.dataflow.cfg.node.BinaryOperationNode;
import org.checkerframework.dataflow.cfg.node.ConditionalNotNode;
import org.checkerframework.dataflow.cfg.node.LocalVariableNode;
import org.checkerframework.dataflow.cfg.node.Node;
import org.jspecify.annotations.Nullable;

/**
 * The boolean locals of a body by which {@link RelationalAnalysis} partitions its states, and the
 * transfer functions for them. A block that assigns one is run once for each outcome.
 */
final class BooleanFlags {
  /** The most assignments in one block whose outcomes are told apart. */
  private static final int MAX_CHOICES = 4;

  private final NodeVariables variables;
  private final FlagPartition partition;

  private BooleanFlags(NodeVariables variables, FlagPartition partition) {
    this.variables = variables;
    this.partition = partition;
  }

  static BooleanFlags none(NodeVariables variables) {
    return new BooleanFlags(variables, FlagPartition.NONE);
  }

  /** Those that are assigned a condition come before those that are only set and cleared. */
  static BooleanFlags of(ControlFlowGraph graph, NodeVariables variables) {
    Set<Integer> conditions = new LinkedHashSet<>();
    Set<Integer> others = new LinkedHashSet<>();
    graph.getAllNodes().stream()
        .sorted(Comparator.comparingLong(Node::getUid))
        .forEach(
            node -> {
              if (node instanceof AssignmentNode assignment
                  && !assignment.isSynthetic()
                  && variables.flag(assignment.getTarget()) != null) {
                Node value = assignment.getExpression();
                boolean compares =
                    value instanceof BinaryOperationNode || value instanceof ConditionalNotNode;
                (compares ? conditions : others)
                    .add(Objects.requireNonNull(variables.flag(assignment.getTarget())));
              }
            });
    conditions.addAll(others);
    return new BooleanFlags(variables, new FlagPartition(conditions));
  }

  FlagPartition partition() {
    return partition;
  }

  /** The number of combinations of outcomes that a block has. */
  int outcomes(Block block) {
    return 1 << choices(block).size();
  }

  /**
   * The result of a node that reads or assigns a flag, in one of its block's outcomes; else null.
   */
  @Nullable TransferResult<NoValue, RelationalStore> transfer(
      Node node, TransferInput<NoValue, RelationalStore> input, int outcome) {
    Integer flag =
        node.isLValue()
            ? null
            : flagOf(node instanceof AssignmentNode assignment ? assignment.getTarget() : node);
    if (flag == null) {
      return null;
    }
    if (node instanceof LocalVariableNode) {
      RelationalStore ifTrue = input.getRegularStore().copy();
      RelationalStore ifFalse = ifTrue.copy();
      ifTrue.state.assumeEqualToZero(LinearExpression.of(flag).plus(-1));
      ifFalse.state.assumeEqualToZero(LinearExpression.of(flag));
      return new ConditionalTransferResult<>(null, ifTrue, ifFalse);
    }
    int choice = choices(Objects.requireNonNull(node.getBlock())).indexOf(node.getUid());
    if (choice < 0) {
      return null;
    }
    int value = (outcome >> choice) & 1;
    RelationalStore store = (value == 1 ? input.getThenStore() : input.getElseStore()).copy();
    store.state.assign(flag, LinearExpression.constant(value));
    return new RegularTransferResult<>(null, store);
  }

  private List<Long> choices(Block block) {
    return block.getNodes().stream()
        .filter(
            node ->
                node instanceof AssignmentNode assignment && flagOf(assignment.getTarget()) != null)
        .limit(MAX_CHOICES)
        .map(Node::getUid)
        .toList();
  }

  private @Nullable Integer flagOf(Node node) {
    Integer variable = variables.flag(node);
    return variable != null && partition.flags().contains(variable) ? variable : null;
  }
}
