package dev.stubsmith.checker.relations;

import com.sun.source.tree.LambdaExpressionTree;
import dev.stubsmith.linear.LinearExpression;
import dev.stubsmith.linear.Polyhedron;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import org.checkerframework.dataflow.cfg.node.FunctionalInterfaceNode;
import org.checkerframework.dataflow.cfg.node.MethodInvocationNode;
import org.checkerframework.dataflow.cfg.node.Node;
import org.checkerframework.javacutil.ElementUtils;
import org.checkerframework.javacutil.TreeUtils;
import org.jspecify.annotations.Nullable;

/** What holds when a lambda starts: what its creator knew of values that never change. */
final class LambdaEntry {
  /** The operations of an {@code IntStream} that pass each of its elements to a function. */
  private static final Set<String> ELEMENTWISE =
      Set.of(
          "allMatch",
          "anyMatch",
          "filter",
          "flatMap",
          "forEach",
          "forEachOrdered",
          "map",
          "mapToDouble",
          "mapToLong",
          "mapToObj",
          "noneMatch",
          "peek");

  private LambdaEntry() {}

  /** {@code creator} is the analysis of the body around the lambda, with the same variables. */
  static Polyhedron of(
      LambdaExpressionTree lambda, RelationalAnalysis creator, NodeVariables variables) {
    List<RelationalAnalysis.IncomingStore> stores =
        creator.storesAt(
            node ->
                node instanceof MethodInvocationNode call
                    && rangeOf(call) != null
                    && lambda.equals(call.getArgument(call.getArguments().size() - 1).getTree()));
    if (stores.isEmpty()) {
      stores =
          creator.storesAt(
              node -> node instanceof FunctionalInterfaceNode && lambda.equals(node.getTree()));
    }
    Polyhedron entry = stores.isEmpty() ? Polyhedron.universe() : Polyhedron.empty();
    for (RelationalAnalysis.IncomingStore store : stores) {
      Polyhedron state = store.ifTrue().join(store.ifFalse());
      if (store.node() instanceof MethodInvocationNode call) {
        boundIndex(
            call,
            NodeVariables.value(
                variables.root(TreeUtils.elementFromDeclaration(lambda.getParameters().get(0)))),
            state,
            variables);
      }
      state.forgetIf(
          variable ->
              variables
                  .of(variable)
                  .dependsOn(
                      key ->
                          !(key instanceof Element)
                              || NodeVariables.isAssignable(key)
                              || NodeVariables.isMutableField(key)));
      entry = entry.join(state);
    }
    return entry;
  }

  private static void boundIndex(
      MethodInvocationNode call,
      @Nullable LinearExpression index,
      Polyhedron state,
      NodeVariables variables) {
    MethodInvocationNode range = Objects.requireNonNull(rangeOf(call));
    if (index != null) {
      boolean fillsArray = range.getTree() == null || range.getTree().equals(call.getTree());
      LinearExpression end = variables.value(range.getArgument(fillsArray ? 0 : 1));
      state.learn(fillsArray ? index : index.minus(variables.value(range.getArgument(0))));
      state.learn(end.minus(index).plus(name(range).endsWith("Closed") ? 0 : -1));
    }
  }

  /**
   * For a call whose function is given the indexes of a range, the call that has the range's ends
   * as arguments: itself, or the one that made the stream. Null for any other call.
   */
  static @Nullable MethodInvocationNode rangeOf(MethodInvocationNode call) {
    if (name(call).equals("java.util.Arrays.setAll")
        || name(call).equals("java.util.Arrays.parallelSetAll")) {
      return call;
    }
    boolean elementwise =
        ELEMENTWISE.contains(call.getTarget().getMethod().getSimpleName().toString());
    for (Node stream = call.getTarget().getReceiver();
        elementwise && stream instanceof MethodInvocationNode source;
        stream = source.getTarget().getReceiver()) {
      switch (name(source)) {
        case "java.util.stream.IntStream.range", "java.util.stream.IntStream.rangeClosed" -> {
          return source;
        }
        case "java.util.stream.IntStream.filter", "java.util.stream.IntStream.parallel" -> {}
        default -> elementwise = false;
      }
    }
    return null;
  }

  private static String name(MethodInvocationNode call) {
    ExecutableElement method = call.getTarget().getMethod();
    return ElementUtils.getQualifiedName(NodeVariables.ownerOf(method))
        + "."
        + method.getSimpleName();
  }
}
