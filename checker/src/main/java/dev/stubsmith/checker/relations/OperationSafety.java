package dev.stubsmith.checker.relations;

import com.sun.source.tree.ArrayAccessTree;
import com.sun.source.tree.NewArrayTree;
import com.sun.source.tree.NewClassTree;
import com.sun.source.tree.Tree;
import dev.stubsmith.linear.Polyhedron;
import dev.stubsmith.linear.index.IndexHierarchy;
import dev.stubsmith.linear.index.KnownCall;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.lang.model.element.ExecutableElement;
import org.checkerframework.dataflow.cfg.node.AssignmentNode;
import org.checkerframework.dataflow.cfg.node.MethodInvocationNode;
import org.checkerframework.dataflow.cfg.node.Node;
import org.checkerframework.dataflow.cfg.node.ObjectCreationNode;
import org.checkerframework.javacutil.TreeUtils;
import org.jspecify.annotations.Nullable;

/**
 * Whether nothing about an access, an array creation or a call can be out of range. That CF has no
 * other warning there does not show it: CF may accept a part by an unsound rule, or not check it.
 */
record OperationSafety(AnalysedBody body, RelationalAnalysis analysis) {
  /** Whether the operation is reached, and not proved safe. */
  boolean isInDoubt(Tree operation) {
    return !analysis
            .storesAt(
                node ->
                    operation.equals(
                        (node instanceof AssignmentNode store ? store.getTarget() : node)
                            .getTree()))
            .isEmpty()
        && !holdsOf(operation);
  }

  boolean holdsOf(Tree operation) {
    if (operation instanceof ArrayAccessTree) {
      return Stream.of(IndexHierarchy.LOWER_BOUND, IndexHierarchy.UPPER_BOUND)
          .allMatch(side -> new WarningObligations(body, analysis, side).access(operation));
    }
    if (operation instanceof NewArrayTree creation) {
      return creation.getDimensions().stream()
          .allMatch(
              size ->
                  new WarningObligations(body, analysis, IndexHierarchy.LOWER_BOUND)
                      .size(creation, size));
    }
    if (operation instanceof NewClassTree creation) {
      return WarningObligations.everywhere(
          analysis.storesAt(creation, ObjectCreationNode.class),
          (node, state) ->
              meetsAll(
                  TreeUtils.elementFromUse(creation),
                  null,
                  ((ObjectCreationNode) node).getArguments(),
                  state));
    }
    return WarningObligations.everywhere(
        analysis.storesAt(operation, MethodInvocationNode.class),
        (node, state) -> {
          MethodInvocationNode call = (MethodInvocationNode) node;
          KnownCall known = CallTransfer.known(call, body.variables());
          return known != null
              ? known.method().needs().stream().allMatch(need -> state.entails(known.bind(need)))
              : meetsAll(
                  call.getTarget().getMethod(),
                  call.getTarget().getReceiver(),
                  call.getArguments(),
                  state);
        });
  }

  private boolean meetsAll(
      ExecutableElement callee, @Nullable Node receiver, List<Node> arguments, Polyhedron state) {
    ExpressionScope scope = body.callScope(callee, receiver, arguments, key -> false);
    return IntStream.range(0, Math.min(arguments.size(), callee.getParameters().size()))
        .filter(position -> NodeVariables.isIntegral(arguments.get(position).getType()))
        .allMatch(
            position ->
                scope.provesKnown(
                    state,
                    body.signatures().given(callee, position),
                    body.variables().value(arguments.get(position))));
  }
}
