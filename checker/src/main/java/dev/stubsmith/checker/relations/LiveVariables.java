package dev.stubsmith.checker.relations;

import com.sun.source.tree.LambdaExpressionTree;
import dev.stubsmith.linear.LinearExpression;
import dev.stubsmith.linear.Polyhedron;
import dev.stubsmith.linear.StorageLocation;
import dev.stubsmith.linear.index.GhostField;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.TypeKind;
import org.checkerframework.dataflow.cfg.block.Block;
import org.checkerframework.dataflow.cfg.node.AssignmentNode;
import org.checkerframework.dataflow.cfg.node.CaseNode;
import org.checkerframework.dataflow.cfg.node.FunctionalInterfaceNode;
import org.checkerframework.dataflow.cfg.node.LocalVariableNode;
import org.checkerframework.dataflow.cfg.node.MethodInvocationNode;
import org.checkerframework.dataflow.cfg.node.Node;
import org.checkerframework.dataflow.cfg.node.SwitchExpressionNode;
import org.checkerframework.dataflow.cfg.node.TernaryExpressionNode;
import org.checkerframework.dataflow.cfg.node.VariableDeclarationNode;

/**
 * A backward liveness analysis over CF's control-flow graph. Projecting dead variables out keeps
 * joins small and precise.
 */
final class LiveVariables {
  private final NodeVariables variables;
  private final Map<Block, BitSet> live = new HashMap<>();

  /** An annotation on a local variable may mention any other, and a lambda may capture any. */
  private boolean keepsLocals;

  /** {@code blocks} are in the order of the source. */
  LiveVariables(List<Block> blocks, NodeVariables variables) {
    this.variables = variables;
    for (boolean changed = true; changed; ) {
      changed = false;
      for (int i = blocks.size() - 1; i >= 0; i--) {
        BitSet needed = new BitSet();
        blocks
            .get(i)
            .getSuccessors()
            .forEach(next -> needed.or(live.getOrDefault(next, new BitSet())));
        List<Node> nodes = blocks.get(i).getNodes();
        for (int n = nodes.size() - 1; n >= 0; n--) {
          stepBack(nodes.get(n), needed);
        }
        changed |= !needed.equals(live.put(blocks.get(i), needed));
      }
    }
  }

  void forgetDead(Block block, Polyhedron state) {
    BitSet needed = Objects.requireNonNull(live.get(block));
    state.forgetIf(variable -> !needed.get(variable) && !isAlwaysLive(variables.of(variable)));
  }

  private boolean isAlwaysLive(StorageLocation place) {
    return place.key() instanceof GhostField
        || (place.key() instanceof VariableElement element
            && element.asType().getKind() != TypeKind.BOOLEAN
            && (keepsLocals
                || element.getKind().isField()
                || element.getKind() == ElementKind.PARAMETER));
  }

  private void stepBack(Node node, BitSet needed) {
    needed.clear(variables.variable(node));
    if (node instanceof VariableDeclarationNode declaration) {
      keepsLocals |= !declaration.getTree().getModifiers().getAnnotations().isEmpty();
    } else if (node instanceof FunctionalInterfaceNode) {
      keepsLocals |= node.getTree() instanceof LambdaExpressionTree;
    } else if (node instanceof AssignmentNode assignment) {
      if (assignment.getTarget() instanceof LocalVariableNode local) {
        mark(local, false, needed);
      }
      use(assignment.getTarget().getOperands(), needed);
      use(List.of(assignment.getExpression()), needed);
    } else if (node instanceof LocalVariableNode local) {
      if (!local.isLValue()) {
        mark(local, true, needed);
      }
    } else if (node instanceof TernaryExpressionNode ternary) {
      mark(ternary.getTernaryExpressionVar(), true, needed);
    } else if (node instanceof SwitchExpressionNode choice) {
      mark(choice.getSwitchExpressionVar(), true, needed);
    } else if (node instanceof CaseNode test) {
      use(test.getCaseOperands(), needed);
      use(List.of(test.getSwitchOperand().getExpression()), needed);
    } else {
      use(node.getOperands(), needed);
      if (node instanceof MethodInvocationNode call) {
        use(List.of(call.getTarget().getReceiver()), needed);
        Optional.ofNullable(LambdaEntry.rangeOf(call))
            .ifPresent(range -> use(range.getArguments(), needed));
      }
    }
  }

  private void mark(LocalVariableNode local, boolean isLive, BitSet needed) {
    LinearExpression value = NodeVariables.value(variables.root(local.getElement()));
    Integer variable = value != null ? Integer.valueOf(value.variableAt(0)) : variables.flag(local);
    if (variable != null) {
      needed.set(variable, isLive);
    }
  }

  private void use(Collection<Node> operands, BitSet needed) {
    operands.stream()
        .filter(Objects::nonNull)
        .forEach(operand -> needed.set(variables.variable(operand)));
  }
}
