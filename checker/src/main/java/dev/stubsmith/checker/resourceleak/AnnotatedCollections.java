package dev.stubsmith.checker.resourceleak;

import com.sun.source.tree.AssignmentTree;
import com.sun.source.tree.EnhancedForLoopTree;
import com.sun.source.tree.ExpressionStatementTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.LambdaExpressionTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.NewClassTree;
import com.sun.source.tree.StatementTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.TreePath;
import dev.stubsmith.stubs.semantics.ElementAccess;
import dev.stubsmith.stubs.semantics.KnownAnnotation;
import javax.lang.model.element.AnnotationMirror;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.TypeMirror;
import org.checkerframework.dataflow.cfg.node.MethodInvocationNode;
import org.checkerframework.framework.type.AnnotatedTypeFactory;
import org.checkerframework.javacutil.ElementUtils;
import org.checkerframework.javacutil.TreeUtils;
import org.checkerframework.javacutil.TypesUtils;
import org.jspecify.annotations.Nullable;

/**
 * Traces expressions back to the fields that are an {@code @OwningCollection} or a
 * {@code @NotOwningCollection}.
 */
record AnnotatedCollections(AnnotatedTypeFactory factory) {
  /** Whether the call's result stays in such a collection, or is known to be null. */
  boolean lendsResult(MethodInvocationNode call) {
    String name = call.getTarget().getMethod().getSimpleName().toString();
    ElementAccess access = ElementAccess.of(name);
    MethodInvocationTree tree = call.getTree();
    if (call.getIterableExpression() != null) {
      return access == ElementAccess.NEXT && iterated(call.getIterableExpression()) != null;
    }
    if (name.equals("put")) {
      TreePath path = factory.getPath(tree);
      return OwnershipAnnotations.texts(owning(tree), "newKeys").contains("true")
          && path != null
          && path.getParentPath().getLeaf() instanceof ExpressionStatementTree;
    }
    return (access == ElementAccess.READ || access == ElementAccess.NEXT)
        && !name.startsWith("compute")
        && fieldBehind(TreeUtils.getReceiverTree(tree)) != null;
  }

  /** Whether an owning collection takes over the call's last argument. */
  boolean takesOver(MethodInvocationNode call) {
    return ElementAccess.takesOver(call.getTarget().getMethod().getSimpleName().toString())
        && !call.getArguments().isEmpty()
        && owning(call.getTree()) != null;
  }

  /** Whether the tree is a part of declaring or creating such a collection, or one of its views. */
  boolean accountsFor(TreePath path) {
    for (TreePath at = path; at != null; at = at.getParentPath()) {
      Tree tree = at.getLeaf();
      if (tree instanceof VariableTree variable) {
        return fieldBehind(TreeUtils.elementFromDeclaration(variable)) != null;
      } else if (tree instanceof AssignmentTree assignment) {
        return fieldBehind(assignment.getVariable()) != null;
      } else if (tree instanceof EnhancedForLoopTree loop) {
        return iterated(loop.getExpression()) != null;
      } else if (tree instanceof StatementTree
          || tree instanceof MethodTree
          || tree instanceof LambdaExpressionTree) {
        return false;
      }
    }
    return false;
  }

  private @Nullable AnnotationMirror owning(MethodInvocationTree call) {
    ExpressionTree receiver = TreeUtils.getReceiverTree(call);
    return receiver == null
        ? null
        : OwnershipAnnotations.on(
            factory, fieldBehind(receiver), KnownAnnotation.OWNING_COLLECTION);
  }

  /** A loop may also run over a copy, which nothing else can reach. */
  private @Nullable Element iterated(ExpressionTree expression) {
    return TreeUtils.withoutParens(expression) instanceof NewClassTree copy
            && copy.getArguments().size() == 1
            && copy.getClassBody() == null
            && isJdk(TreeUtils.typeOf(copy))
        ? fieldBehind(copy.getArguments().get(0))
        : fieldBehind(expression);
  }

  /** The annotated field of which the expression is the value, a view, or an entry. */
  private @Nullable Element fieldBehind(@Nullable ExpressionTree expression) {
    ExpressionTree tree = expression == null ? null : TreeUtils.withoutParens(expression);
    if (tree instanceof MethodInvocationTree call) {
      boolean isView =
          ElementAccess.of(TreeUtils.methodName(call).toString()) == ElementAccess.VIEW
              || isEntry(TreeUtils.typeOf(call));
      return isView ? fieldBehind(TreeUtils.getReceiverTree(call)) : null;
    }
    return tree instanceof IdentifierTree || tree instanceof MemberSelectTree
        ? fieldBehind(TreeUtils.elementFromTree(tree))
        : null;
  }

  private @Nullable Element fieldBehind(@Nullable Element variable) {
    if (variable == null
        || !(variable.getKind().isField() || variable.getKind() == ElementKind.LOCAL_VARIABLE)
        || !isJdk(variable.asType())) {
      return null;
    }
    if (variable.getKind().isField()) {
      boolean annotated =
          OwnershipAnnotations.on(factory, variable, KnownAnnotation.OWNING_COLLECTION) != null
              || OwnershipAnnotations.on(factory, variable, KnownAnnotation.NOT_OWNING_COLLECTION)
                  != null;
      return annotated ? variable : null;
    }
    if (!ElementUtils.isEffectivelyFinal(variable)
        || !(factory.declarationFromElement(variable) instanceof VariableTree declaration)) {
      return null;
    }
    TreePath path = isEntry(variable.asType()) ? factory.getPath(declaration) : null;
    return path != null && path.getParentPath().getLeaf() instanceof EnhancedForLoopTree loop
        ? iterated(loop.getExpression())
        : fieldBehind(declaration.getInitializer());
  }

  private static boolean isEntry(TypeMirror type) {
    return TypesUtils.isDeclaredOfName(type, "java.util.Map.Entry");
  }

  private static boolean isJdk(TypeMirror type) {
    return type instanceof DeclaredType declared
        && !declared.getTypeArguments().isEmpty()
        && TypesUtils.getQualifiedName(declared).startsWith("java.");
  }
}
