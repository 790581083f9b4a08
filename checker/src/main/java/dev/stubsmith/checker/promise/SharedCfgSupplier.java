package dev.stubsmith.checker.promise;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.LambdaExpressionTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.NewClassTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.TreePath;
import com.sun.source.util.TreePathScanner;
import javax.lang.model.element.ExecutableElement;
import org.checkerframework.common.basetype.BaseTypeChecker;
import org.checkerframework.dataflow.cfg.UnderlyingAST;
import org.checkerframework.framework.type.GenericAnnotatedTypeFactory;
import org.checkerframework.javacutil.TreePathUtil;
import org.checkerframework.javacutil.TreeUtils;

/**
 * A scanner that finds the bodies which need Stubsmith's control-flow graph, and registers that
 * graph for all subcheckers.
 */
final class SharedCfgSupplier extends TreePathScanner<Void, Void> {
  private final BaseTypeChecker checker;
  private final AnnotationLookup annotations;

  SharedCfgSupplier(BaseTypeChecker checker, AnnotationLookup annotations) {
    this.checker = checker;
    this.annotations = annotations;
  }

  @Override
  public Void visitMethodInvocation(MethodInvocationTree tree, Void unused) {
    ExecutableElement method = TreeUtils.elementFromUse(tree);
    if (annotations.any(method) || annotations.isAssertMethod(method)) {
      supplyEnclosingBody();
    }
    return super.visitMethodInvocation(tree, null);
  }

  @Override
  public Void visitNewClass(NewClassTree tree, Void unused) {
    if (annotations.throwsException(TreeUtils.getSuperConstructor(tree))) {
      supplyEnclosingBody();
    }
    return super.visitNewClass(tree, null);
  }

  /** A body is that of a lambda or method, a field's declaration, or an initialiser block. */
  private void supplyEnclosingBody() {
    ClassTree type = TreePathUtil.enclosingClass(getCurrentPath());
    for (TreePath path = getCurrentPath(); ; path = path.getParentPath()) {
      Tree parent = path.getParentPath().getLeaf();
      if (parent instanceof LambdaExpressionTree lambda) {
        supply(path, new UnderlyingAST.CFGLambda(lambda, type, TreePathUtil.enclosingMethod(path)));
        return;
      } else if (parent instanceof MethodTree method) {
        supply(path, new UnderlyingAST.CFGMethod(method, type));
        return;
      } else if (parent instanceof ClassTree) {
        supply(path, new UnderlyingAST.CFGStatement(path.getLeaf(), type));
        return;
      }
    }
  }

  private void supply(TreePath code, UnderlyingAST ast) {
    GenericAnnotatedTypeFactory<?, ?, ?, ?> factory = checker.getTypeFactory();
    if (factory.getSharedCFGForTree(ast.getCode()) == null) {
      factory.addSharedCFGForTree(
          ast.getCode(), AnnotatedCfgBuilder.build(code, ast, checker, annotations));
    }
  }
}
