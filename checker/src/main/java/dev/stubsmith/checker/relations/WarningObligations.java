package dev.stubsmith.checker.relations;

import com.sun.source.tree.ArrayAccessTree;
import com.sun.source.tree.AssignmentTree;
import com.sun.source.tree.CompoundAssignmentTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.NewArrayTree;
import com.sun.source.tree.NewClassTree;
import com.sun.source.tree.PrimitiveTypeTree;
import com.sun.source.tree.ReturnTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.TypeCastTree;
import com.sun.source.tree.UnaryTree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.TreePath;
import dev.stubsmith.checker.relations.RelationalAnalysis.IncomingStore;
import dev.stubsmith.linear.LinearExpression;
import dev.stubsmith.linear.Polyhedron;
import dev.stubsmith.linear.StorageLocation;
import dev.stubsmith.linear.index.IndexHierarchy;
import dev.stubsmith.linear.index.IndexQualifier;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.TypeKind;
import org.checkerframework.dataflow.cfg.node.ArrayAccessNode;
import org.checkerframework.dataflow.cfg.node.ArrayCreationNode;
import org.checkerframework.dataflow.cfg.node.AssignmentNode;
import org.checkerframework.dataflow.cfg.node.FieldAccessNode;
import org.checkerframework.dataflow.cfg.node.LocalVariableNode;
import org.checkerframework.dataflow.cfg.node.MethodInvocationNode;
import org.checkerframework.dataflow.cfg.node.Node;
import org.checkerframework.dataflow.cfg.node.ObjectCreationNode;
import org.checkerframework.dataflow.cfg.node.ReturnNode;
import org.checkerframework.dataflow.cfg.node.TypeCastNode;
import org.checkerframework.javacutil.ElementUtils;
import org.checkerframework.javacutil.TreeUtils;
import org.jspecify.annotations.Nullable;

/**
 * Turns an Index Checker warning into its proof obligations, and checks that the invariants found
 * by {@link RelationalAnalysis} entail them.
 */
record WarningObligations(
    AnalysedBody body, RelationalAnalysis analysis, IndexHierarchy hierarchy) {
  /** The message keys of the warnings that can be proved false. */
  static final Set<String> KEYS =
      Set.of(
          "array.access.unsafe.low",
          "array.access.unsafe.high",
          "array.access.unsafe.high.constant",
          "array.access.unsafe.high.range",
          "array.length.negative",
          "argument",
          "return",
          "assignment",
          "compound.assignment",
          "unary.increment",
          "unary.decrement",
          "cast.unsafe",
          "override.return",
          "contracts.postcondition",
          "contracts.conditional.postcondition");

  static boolean mayHaveObligation(Node node) {
    return node instanceof ArrayAccessNode
        || node instanceof ArrayCreationNode
        || node instanceof AssignmentNode
        || node instanceof MethodInvocationNode
        || node instanceof ObjectCreationNode
        || node instanceof ReturnNode
        || node instanceof TypeCastNode;
  }

  /** {@code path} leads to the tree at which the warning is reported. */
  boolean areMet(String key, TreePath path) {
    Tree tree = path.getLeaf();
    Tree parent = path.getParentPath().getLeaf();
    return switch (key) {
      case "array.length.negative" ->
          parent instanceof NewArrayTree creation && size(creation, tree);
      case "argument" -> argument(parent, tree);
      case "return" -> parent instanceof ReturnTree && result(parent);
      case "override.return" -> inheritedResults();
      case "assignment" ->
          parent instanceof AssignmentTree assignment
              ? assignment(assignment.getVariable(), path)
              : parent instanceof VariableTree && assignment(parent, path);
      case "compound.assignment" ->
          tree instanceof CompoundAssignmentTree compound
              && assignment(compound.getVariable(), path);
      case "unary.increment", "unary.decrement" ->
          tree instanceof UnaryTree unary && assignment(unary.getExpression(), path);
      case "cast.unsafe" -> tree instanceof TypeCastTree cast && castToChar(cast);
      case "contracts.postcondition" ->
          analysis.exits().stream().allMatch(state -> postconditions(null, state));
      case "contracts.conditional.postcondition" ->
          allOf(
              analysis.storesAt(tree, ReturnNode.class),
              incoming ->
                  postconditions(true, incoming.ifTrue())
                      && postconditions(false, incoming.ifFalse()));
      default -> parent instanceof ArrayAccessTree && access(parent);
    };
  }

  boolean access(Tree access) {
    return everywhere(
        analysis.storesAt(
            node -> accessIn(node) instanceof ArrayAccessNode it && access.equals(it.getTree())),
        (node, state) -> {
          ArrayAccessNode element = (ArrayAccessNode) accessIn(node);
          LinearExpression index = value(element.getIndex());
          return state.entails(
              hierarchy == IndexHierarchy.LOWER_BOUND
                  ? index
                  : value(element.getArray()).minus(index).plus(-1));
        });
  }

  /** An element that is only assigned is checked at the assignment. */
  private static Node accessIn(Node node) {
    return node instanceof AssignmentNode assignment && assignment.getTarget().isLValue()
        ? assignment.getTarget()
        : node;
  }

  boolean size(NewArrayTree creation, Tree size) {
    int position = creation.getDimensions().indexOf(size);
    return position >= 0
        && everywhere(
            analysis.storesAt(creation, ArrayCreationNode.class),
            (node, state) ->
                state.entails(value(((ArrayCreationNode) node).getDimension(position))));
  }

  /** The Lower Bound Checker takes every char to be a non-negative number, and its source too. */
  private boolean castToChar(TypeCastTree cast) {
    return hierarchy == IndexHierarchy.LOWER_BOUND
        && cast.getType() instanceof PrimitiveTypeTree type
        && type.getPrimitiveTypeKind() == TypeKind.CHAR
        && NodeVariables.isIntegral(TreeUtils.typeOf(cast.getExpression()))
        && everywhere(
            analysis.storesAt(cast, TypeCastNode.class),
            (node, state) -> state.entails(value(((TypeCastNode) node).getOperand())));
  }

  private boolean argument(Tree call, Tree argument) {
    if (call instanceof MethodInvocationTree invocation) {
      int position = invocation.getArguments().indexOf(argument);
      return everywhere(
          analysis.storesAt(call, MethodInvocationNode.class),
          (node, state) -> {
            MethodInvocationNode it = (MethodInvocationNode) node;
            return passes(
                it.getTarget().getMethod(),
                it.getTarget().getReceiver(),
                it.getArguments(),
                position,
                state);
          });
    }
    return call instanceof NewClassTree creation
        && everywhere(
            analysis.storesAt(call, ObjectCreationNode.class),
            (node, state) ->
                passes(
                    TreeUtils.elementFromUse(creation),
                    null,
                    ((ObjectCreationNode) node).getArguments(),
                    creation.getArguments().indexOf(argument),
                    state));
  }

  private boolean passes(
      ExecutableElement callee,
      @Nullable Node receiver,
      List<Node> arguments,
      int position,
      Polyhedron state) {
    int fixed = callee.getParameters().size() - (callee.isVarArgs() ? 1 : 0);
    return position >= 0
        && position < fixed
        && arguments.size() == callee.getParameters().size()
        && meets(
            body.callScope(callee, receiver, arguments, key -> false),
            qualifier(callee, position),
            arguments.get(position),
            state);
  }

  private boolean result(Tree statement) {
    ExecutableElement method = body.element();
    return method != null
        && everywhere(
            analysis.storesAt(statement, ReturnNode.class),
            (node, state) -> {
              Node result = Objects.requireNonNull(((ReturnNode) node).getResult());
              return NodeVariables.isIntegral(method.getReturnType())
                      == NodeVariables.isIntegral(result.getType())
                  && meets(
                      body.ownScope(method, true),
                      qualifier(method, DeclaredIndexTypes.ITSELF),
                      result,
                      state);
            });
  }

  /**
   * Whether every return keeps what the overridden methods promise, though the signature does not.
   */
  private boolean inheritedResults() {
    ExecutableElement method = body.element();
    if (method == null || !NodeVariables.isIntegral(method.getReturnType())) {
      return false;
    }
    List<IncomingStore> returns = analysis.storesAt(ReturnNode.class::isInstance);
    for (ExecutableElement parent :
        ElementUtils.getOverriddenMethods(method, body.signatures().checker.getTypeUtils())) {
      IndexQualifier promise = qualifier(parent, DeclaredIndexTypes.ITSELF);
      boolean isTop = promise.complete() && promise.relations().isEmpty();
      if (!isTop
          && !returns.isEmpty()
          && !everywhere(
              returns,
              (node, state) -> {
                Node result = Objects.requireNonNull(((ReturnNode) node).getResult());
                return NodeVariables.isIntegral(result.getType())
                    && meets(body.ownScope(method, parent, true), promise, result, state);
              })) {
        return false;
      }
    }
    return true;
  }

  private boolean postconditions(@Nullable Boolean result, Polyhedron state) {
    ExecutableElement method = body.element();
    return method != null
        && body.signatures().postconditions(method).stream()
            .filter(
                postcondition ->
                    postcondition.hierarchy() == hierarchy
                        && Objects.equals(postcondition.result(), result))
            .allMatch(
                postcondition ->
                    body.ownScope(method, true).proves(state, postcondition.qualifier(), null));
  }

  private boolean assignment(Tree variable, TreePath path) {
    Tree target =
        variable instanceof ExpressionTree expression
            ? TreeUtils.withoutParens(expression)
            : variable;
    return everywhere(
        analysis.storesAt(
            node -> node instanceof AssignmentNode it && target.equals(it.getTarget().getTree())),
        (node, before) -> {
          AssignmentNode assignment = (AssignmentNode) node;
          Polyhedron state = before.copy();
          new ArithmeticTransfer(body.variables())
              .convert(assignment.getExpression(), assignment, state);
          return assignment.getTarget() instanceof FieldAccessNode field
              ? assignsField(assignment, field, state)
              : assignment.getTarget() instanceof LocalVariableNode local
                  && assignsLocal(assignment, local.getElement(), path, state);
        });
  }

  private boolean assignsField(
      AssignmentNode assignment, FieldAccessNode target, Polyhedron state) {
    VariableElement field = target.getElement();
    StorageLocation object =
        NodeVariables.after(body.variables().object(target), List.of(assignment.getExpression()));
    ExpressionScope scope = ExpressionScope.ofField(body, field, object);
    IndexQualifier demand = qualifier(field, DeclaredIndexTypes.ITSELF);
    if (meets(scope, demand, assignment, state)) {
      return true;
    }
    // A final field may be related to one that the constructor assigns later.
    StorageLocation place =
        body.isBeingInitialised(field, object) ? body.variables().field(object, field) : null;
    return place != null
        && analysis.exits().stream()
            .allMatch(exit -> scope.proves(exit, demand, NodeVariables.value(place)));
  }

  private boolean assignsLocal(
      AssignmentNode assignment, VariableElement local, TreePath path, Polyhedron state) {
    ExecutableElement method = body.element();
    int position = method == null ? -1 : method.getParameters().indexOf(local);
    if (method != null && position >= 0) {
      return meets(body.ownScope(method, false), qualifier(method, position), assignment, state);
    }
    Tree declaration = body.signatures().checker.getTypeFactory().declarationFromElement(local);
    TreePath declared =
        declaration == null ? null : TreePath.getPath(path.getCompilationUnit(), declaration);
    return local.getKind() == ElementKind.LOCAL_VARIABLE
        && declared != null
        && meets(
            ExpressionScope.ofLocal(body, declared),
            qualifier(local, DeclaredIndexTypes.ITSELF),
            assignment,
            state);
  }

  private boolean meets(
      ExpressionScope scope, IndexQualifier demand, Node subject, Polyhedron state) {
    return scope.proves(state, demand, value(subject));
  }

  private IndexQualifier qualifier(Element element, int position) {
    return body.signatures().qualifier(element, position, hierarchy);
  }

  private LinearExpression value(Node node) {
    return body.variables().value(node);
  }

  static boolean everywhere(List<IncomingStore> stores, BiPredicate<Node, Polyhedron> test) {
    return allOf(
        stores,
        incoming ->
            test.test(incoming.node(), incoming.ifTrue())
                && test.test(incoming.node(), incoming.ifFalse()));
  }

  /** False if there is no store: nothing is proved of a node that the analysis never visited. */
  private static boolean allOf(List<IncomingStore> stores, Predicate<IncomingStore> test) {
    return !stores.isEmpty() && stores.stream().allMatch(test);
  }
}
