package dev.stubsmith.checker.promise;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.checkerframework.dataflow.cfg.block.Block;
import org.checkerframework.dataflow.cfg.block.ConditionalBlock;
import org.checkerframework.dataflow.cfg.block.ExceptionBlock;
import org.checkerframework.dataflow.cfg.block.SpecialBlock;
import org.checkerframework.dataflow.cfg.node.ArrayAccessNode;
import org.checkerframework.dataflow.cfg.node.AssignmentNode;
import org.checkerframework.dataflow.cfg.node.BinaryOperationNode;
import org.checkerframework.dataflow.cfg.node.ClassDeclarationNode;
import org.checkerframework.dataflow.cfg.node.ConditionalAndNode;
import org.checkerframework.dataflow.cfg.node.ConditionalNotNode;
import org.checkerframework.dataflow.cfg.node.ConditionalOrNode;
import org.checkerframework.dataflow.cfg.node.EqualToNode;
import org.checkerframework.dataflow.cfg.node.FieldAccessNode;
import org.checkerframework.dataflow.cfg.node.InstanceOfNode;
import org.checkerframework.dataflow.cfg.node.MethodAccessNode;
import org.checkerframework.dataflow.cfg.node.Node;
import org.checkerframework.dataflow.cfg.node.NotEqualNode;
import org.checkerframework.dataflow.cfg.node.NullLiteralNode;
import org.checkerframework.dataflow.expression.JavaExpression;

/**
 * A search of the control-flow graph for a path on which a refinement, if an annotated call keeps
 * it, also passes one of the {@link UnseenWrites}. The stock checker is safe on such a path only
 * because it forgets everything at that call. So the call then keeps nothing of it, which adds no
 * warning.
 */
final class StaleRefinementSearch {
  /**
   * How refinements cross the entry and the normal exit of a body.
   *
   * @param inheritsAtEntry whether it starts with those of other code
   * @param reliesAtExit whether a postcondition is checked against them
   * @param passesOnAtExit whether other code starts with them, and may make them stale
   */
  record Boundaries(boolean inheritsAtEntry, boolean reliesAtExit, boolean passesOnAtExit) {}

  /** A block that a path has reached, and whether an unseen write lies behind it. */
  private record PathState(Block block, boolean stale) {}

  private final UnseenWrites unseen;
  private final JavaExpression place;
  private final Predicate<CallWriteBound> falsifies;
  private final boolean byNullTest;
  private final Boundaries boundaries;
  private final Predicate<Node> hasPrecondition;

  /**
   * @param byNullTest whether a null test of the place establishes all of the refinement afresh
   */
  StaleRefinementSearch(
      UnseenWrites unseen,
      JavaExpression place,
      Predicate<CallWriteBound> falsifies,
      boolean byNullTest,
      Boundaries boundaries,
      Predicate<Node> hasPrecondition) {
    this.unseen = unseen;
    this.place = place;
    this.falsifies = falsifies;
    this.byNullTest = byNullTest;
    this.boundaries = boundaries;
    this.hasPrecondition = hasPrecondition;
  }

  /** Whether the refinement may be false already when the call, alone in its block, is reached. */
  boolean isStaleBefore(Block call) {
    Set<Block> passed = new HashSet<>();
    Deque<Block> pending = new ArrayDeque<>(List.of(call));
    while (!pending.isEmpty()) {
      Block block = pending.remove();
      if (block.getPredecessors().isEmpty() && boundaries.inheritsAtEntry()) {
        return true;
      }
      for (Block before : block.getPredecessors()) {
        boolean goesOn = !isEstablishedOn(before, block);
        if (before instanceof ExceptionBlock thrower && handlersOf(thrower).contains(block)) {
          if (unseen.whenThrowing(thrower.getNode(), falsifies)) {
            return true;
          }
        } else {
          List<Node> nodes = before.getNodes();
          for (int i = nodes.size() - 1; goesOn && i >= 0; i--) {
            if (unseen.whenCompleting(nodes.get(i), falsifies)) {
              return true;
            }
            goesOn = !ends(nodes.get(i));
          }
        }
        if (goesOn && passed.add(before)) {
          pending.add(before);
        }
      }
    }
    return false;
  }

  /** Whether it may become false after the call, and then be relied on. */
  boolean isStaleAfter(Block call) {
    Set<PathState> seen = new HashSet<>();
    Deque<PathState> pending = new ArrayDeque<>();
    Consumer<PathState> reach =
        state -> {
          if (seen.add(state)) {
            pending.add(state);
          }
        };
    call.getSuccessors().forEach(next -> reach.accept(new PathState(next, false)));
    while (!pending.isEmpty()) {
      PathState state = pending.remove();
      Block block = state.block();
      boolean stale = state.stale();
      boolean goesOn = true;
      for (Node node : block.getNodes()) {
        // A local class's code gets the refinements from here, and may run after any write.
        if (goesOn && (node instanceof ClassDeclarationNode || (stale && reliesOn(node)))) {
          return true;
        }
        if (block instanceof ExceptionBlock thrower) {
          boolean thrown = stale || unseen.whenThrowing(node, falsifies);
          handlersOf(thrower).forEach(handler -> reach.accept(new PathState(handler, thrown)));
        }
        stale |= unseen.whenCompleting(node, falsifies);
        goesOn &= !ends(node);
      }
      if (block instanceof SpecialBlock special
          && special.getSpecialType() == SpecialBlock.SpecialBlockType.EXIT
          && (boundaries.passesOnAtExit() || (stale && boundaries.reliesAtExit()))) {
        return true;
      }
      for (Block next :
          block instanceof ExceptionBlock thrower
              ? Stream.ofNullable(thrower.getSuccessor()).toList()
              : block.getSuccessors()) {
        if (goesOn && !isEstablishedOn(block, next)) {
          reach.accept(new PathState(next, stale));
        }
      }
    }
    return false;
  }

  private static List<Block> handlersOf(ExceptionBlock block) {
    return block.getExceptionalSuccessors().values().stream().flatMap(Set::stream).toList();
  }

  /** Whether nothing of an earlier refinement is left after the node. */
  private boolean ends(Node node) {
    if (node instanceof AssignmentNode assignment) {
      return isPlace(assignment.getTarget()) && !isHeapRead(assignment.getExpression());
    }
    return unseen.isForgottenAt(node, falsifies);
  }

  /** Whether the node takes the place's value as an operand, other than to test it for null. */
  private boolean reliesOn(Node node) {
    if (node instanceof AssignmentNode assignment) {
      return isPlace(assignment.getExpression());
    }
    return hasPrecondition.test(node)
        || (!(byNullTest && (node instanceof InstanceOfNode || isNullTest(node)))
            && node.getOperands().stream().anyMatch(this::isPlace))
        || (node instanceof MethodAccessNode access && isPlace(access.getReceiver()));
  }

  private boolean isEstablishedOn(Block from, Block to) {
    if (!byNullTest
        || !(from instanceof ConditionalBlock branch)
        || branch.getPredecessors().size() != 1
        || branch.getThenSuccessor().equals(branch.getElseSuccessor())) {
      return false;
    }
    Node condition = branch.getPredecessors().iterator().next().getLastNode();
    return condition != null && showsNonNull(condition, to.equals(branch.getThenSuccessor()));
  }

  private boolean showsNonNull(Node condition, boolean truth) {
    if (condition instanceof ConditionalNotNode not) {
      return showsNonNull(not.getOperand(), !truth);
    } else if (condition instanceof InstanceOfNode test) {
      return truth && isPlace(test.getOperand());
    } else if (truth
        ? condition instanceof ConditionalAndNode
        : condition instanceof ConditionalOrNode) {
      Node right = ((BinaryOperationNode) condition).getRightOperand();
      return showsNonNull(right, truth)
          || (showsNonNull(((BinaryOperationNode) condition).getLeftOperand(), truth)
              && Stream.concat(Stream.of(right), right.getTransitiveOperands().stream())
                  .noneMatch(node -> unseen.whenCompleting(node, falsifies)));
    }
    return isNullTest(condition)
        && truth == condition instanceof NotEqualNode
        && condition.getOperands().stream().anyMatch(this::isPlace);
  }

  private static boolean isNullTest(Node node) {
    return (node instanceof EqualToNode || node instanceof NotEqualNode)
        && node.getOperands().stream().anyMatch(NullLiteralNode.class::isInstance);
  }

  private boolean isPlace(Node node) {
    return isHeapRead(node) && place.equals(JavaExpression.fromNode(node));
  }

  private static boolean isHeapRead(Node node) {
    return node instanceof FieldAccessNode || node instanceof ArrayAccessNode;
  }
}
