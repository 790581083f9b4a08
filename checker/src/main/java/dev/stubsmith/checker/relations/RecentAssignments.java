package dev.stubsmith.checker.relations;

import dev.stubsmith.linear.index.Relation;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Set;
import org.checkerframework.dataflow.cfg.ControlFlowGraph;
import org.checkerframework.dataflow.cfg.block.Block;
import org.checkerframework.dataflow.cfg.node.AssignmentNode;
import org.checkerframework.dataflow.cfg.node.FieldAccessNode;
import org.checkerframework.dataflow.cfg.node.MethodInvocationNode;
import org.checkerframework.dataflow.cfg.node.Node;

/**
 * The fields that may have been assigned since the last call, at each read of a field. A trusted
 * invariant between fields may be false for that long, so it is not assumed there.
 */
final class RecentAssignments {
  private final IdentityHashMap<Node, Set<String>> beforeReads = new IdentityHashMap<>();

  RecentAssignments(ControlFlowGraph graph, NodeVariables variables) {
    Map<Block, Set<String>> before = new HashMap<>();
    for (Deque<Block> pending = new ArrayDeque<>(graph.getAllBlocks()); !pending.isEmpty(); ) {
      Block block = pending.remove();
      Set<String> assigned = new HashSet<>(before.getOrDefault(block, Set.of()));
      for (Node node : block.getNodes()) {
        if (node instanceof FieldAccessNode) {
          beforeReads.put(node, Set.copyOf(assigned));
        } else if (node instanceof AssignmentNode assignment
            && assignment.getTarget() instanceof FieldAccessNode field) {
          assigned.add("this." + field.getFieldName());
        } else if (node instanceof MethodInvocationNode call
            && CallTransfer.known(call, variables) == null) {
          assigned.clear();
        }
      }
      for (Block next : block.getSuccessors()) {
        if (before.computeIfAbsent(next, unused -> new HashSet<>()).addAll(assigned)) {
          pending.add(next);
        }
      }
    }
  }

  /** Whether an invariant of the field being read may be false there. */
  boolean mayBreak(Relation invariant, FieldAccessNode read) {
    Set<String> assigned = beforeReads.getOrDefault(read, Set.of());
    return invariant.terms().size() > 1
        && invariant.terms().keySet().stream()
            .map(operand -> operand.isSubject() ? read.getFieldName() : operand.path())
            .anyMatch(path -> assigned.contains(path) || assigned.contains("this." + path));
  }
}
