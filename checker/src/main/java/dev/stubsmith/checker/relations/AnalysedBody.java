package dev.stubsmith.checker.relations;

import com.sun.source.tree.AssignmentTree;
import com.sun.source.tree.MethodTree;
import dev.stubsmith.linear.LinearExpression;
import dev.stubsmith.linear.Polyhedron;
import dev.stubsmith.linear.StorageLocation;
import dev.stubsmith.linear.index.Relation;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import org.checkerframework.dataflow.cfg.node.FieldAccessNode;
import org.checkerframework.dataflow.cfg.node.Node;
import org.checkerframework.javacutil.ElementUtils;
import org.checkerframework.javacutil.TreeUtils;
import org.jspecify.annotations.Nullable;

/**
 * The method, lambda or initialiser under analysis, with the scopes in which annotations'
 * expressions are resolved within it.
 *
 * @param method null unless the code is a method's or constructor's
 */
record AnalysedBody(
    DeclaredIndexTypes signatures,
    NodeVariables variables,
    TypeElement type,
    @Nullable MethodTree method) {
  @Nullable ExecutableElement element() {
    return method == null ? null : TreeUtils.elementFromDeclaration(method);
  }

  /**
   * The scope of the method's own annotations.
   *
   * @param asPassed whether they refer to the values on entry, which a reassigned parameter no
   *     longer holds
   */
  ExpressionScope ownScope(ExecutableElement method, boolean asPassed) {
    return ownScope(method, method, asPassed);
  }

  /** The same for the annotations of a method that this one overrides. */
  ExpressionScope ownScope(ExecutableElement method, ExecutableElement declarer, boolean asPassed) {
    List<ExpressionScope.@Nullable Binding> parameters = new ArrayList<>();
    for (VariableElement parameter : method.getParameters()) {
      StorageLocation place = variables.root(parameter);
      parameters.add(
          asPassed && NodeVariables.isAssignable(parameter)
              ? null
              : new ExpressionScope.Binding(NodeVariables.value(place), place));
    }
    return ExpressionScope.ofMethod(
        this, declarer, new ExpressionScope.Binding(null, variables.self()), parameters);
  }

  /**
   * The scope of a callee's annotations, once the arguments have been evaluated.
   *
   * @param changed what the call has changed, if the scope is for after it
   */
  ExpressionScope callScope(
      ExecutableElement callee,
      @Nullable Node receiver,
      List<Node> arguments,
      Predicate<Object> changed) {
    List<ExpressionScope.@Nullable Binding> bindings = new ArrayList<>();
    for (int i = 0; i < arguments.size(); i++) {
      bindings.add(bind(arguments.get(i), arguments.subList(i + 1, arguments.size()), changed));
    }
    return ExpressionScope.ofMethod(
        this, callee, receiver == null ? null : bind(receiver, arguments, changed), bindings);
  }

  private ExpressionScope.Binding bind(Node node, List<Node> later, Predicate<Object> changed) {
    StorageLocation place = NodeVariables.after(variables.place(node), later);
    return new ExpressionScope.Binding(
        variables.value(node), place == null || place.dependsOn(changed) ? null : place);
  }

  /** Assumes a field's annotations of a value read from it. */
  void assumeDeclared(Polyhedron state, FieldAccessNode read, RecentAssignments recent) {
    VariableElement field = read.getElement();
    StorageLocation object = variables.object(read);
    if (!isBeingInitialised(field, object)) {
      List<Relation> relations = signatures.given(field, DeclaredIndexTypes.ITSELF);
      signatures.trusted().ofField(field).stream()
          .filter(invariant -> !recent.mayBreak(invariant, read))
          .forEach(relations::add);
      ExpressionScope.ofField(this, field, object).assume(state, relations, variables.value(read));
    }
  }

  /** The same for a field that an annotation mentions, without following further mentions. */
  void assumeOwnBounds(
      Polyhedron state,
      VariableElement field,
      @Nullable StorageLocation object,
      LinearExpression value) {
    for (Relation relation :
        isBeingInitialised(field, object) ? List.<Relation>of() : signatures.invariants(field)) {
      LinearExpression inequality = relation.bind(operand -> operand.isSubject() ? value : null);
      // Before its first assignment, the field is zero.
      boolean mayBeUnset =
          (method == null || TreeUtils.isConstructor(method)) && variables.self().equals(object);
      if (inequality != null
          && !(mayBeUnset && relation.constant() < 0 && NodeVariables.isIntegral(field.asType()))) {
        state.learn(inequality);
      }
    }
  }

  /**
   * Whether this is a final field that this constructor assigns, so that its annotations cannot be
   * assumed yet.
   */
  boolean isBeingInitialised(VariableElement field, @Nullable StorageLocation object) {
    return method != null
        && TreeUtils.isConstructor(method)
        && variables.self().equals(object)
        && ElementUtils.isFinal(field)
        && NodeVariables.ownerOf(field).equals(type)
        && assigns(method, field);
  }

  private static boolean assigns(MethodTree constructor, VariableElement field) {
    return NodeVariables.contains(
        constructor.getBody(),
        tree ->
            tree instanceof AssignmentTree it
                && field.equals(
                    TreeUtils.elementFromTree(TreeUtils.withoutParens(it.getVariable()))));
  }
}
