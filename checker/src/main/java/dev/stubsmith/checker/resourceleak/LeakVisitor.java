package dev.stubsmith.checker.resourceleak;

import com.sun.source.tree.AnnotationTree;
import com.sun.source.tree.LambdaExpressionTree;
import com.sun.source.tree.MemberReferenceTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.MethodTree;
import dev.stubsmith.stubs.semantics.KnownAnnotation;
import java.util.List;
import javax.lang.model.element.AnnotationMirror;
import javax.lang.model.element.ExecutableElement;
import org.checkerframework.checker.calledmethods.EnsuresCalledMethodOnExceptionContract;
import org.checkerframework.checker.mustcall.qual.CreatesMustCallFor;
import org.checkerframework.checker.rlccalledmethods.RLCCalledMethodsAnnotatedTypeFactory;
import org.checkerframework.checker.rlccalledmethods.RLCCalledMethodsVisitor;
import org.checkerframework.common.basetype.BaseTypeChecker;
import org.checkerframework.dataflow.expression.JavaExpression;
import org.checkerframework.dataflow.expression.ThisReference;
import org.checkerframework.javacutil.AnnotationUtils;
import org.checkerframework.javacutil.ElementUtils;
import org.checkerframework.javacutil.TreePathUtil;
import org.checkerframework.javacutil.TreeUtils;

/**
 * The visitor of the Called Methods subchecker: it trusts {@code @AlwaysCalls}, and reports
 * obligations that arise out of sight.
 */
final class LeakVisitor extends RLCCalledMethodsVisitor {
  LeakVisitor(BaseTypeChecker checker) {
    super(checker);
  }

  @Override
  protected RLCCalledMethodsAnnotatedTypeFactory createTypeFactory() {
    return new CalledMethodsFactory(checker);
  }

  @Override
  protected void checkPostcondition(
      MethodTree method, AnnotationMirror required, JavaExpression expression) {
    List<String> names =
        atypeFactory.isAccumulatorAnnotation(required)
            ? atypeFactory.getAccumulatedValues(required)
            : List.of();
    ProvedCalls calls = new ProvedCalls(atypeFactory);
    if (names.isEmpty()
        || !names.stream().allMatch(name -> calls.cover(method, "onReturn", expression, name))) {
      super.checkPostcondition(method, required, expression);
    }
  }

  @Override
  protected void checkExceptionalPostcondition(
      EnsuresCalledMethodOnExceptionContract contract, MethodTree method) {
    ProvedCalls calls = new ProvedCalls(atypeFactory);
    JavaExpression expression = calls.parse(contract.expression(), method);
    if (expression == null || !calls.cover(method, "onThrow", expression, contract.method())) {
      super.checkExceptionalPostcondition(contract, method);
    }
  }

  @Override
  public Void visitAnnotation(AnnotationTree tree, Void unused) {
    AnnotationMirror annotation = TreeUtils.annotationFromAnnotationTree(tree);
    MethodTree method = TreePathUtil.enclosingMethod(getCurrentPath());
    boolean proved =
        method != null
            && AnnotationUtils.areSameByName(
                annotation, KnownAnnotation.ENSURES_CALLED_METHODS_VARARGS.type())
            && new ProvedCalls(atypeFactory)
                .coverVarargs(method, OwnershipAnnotations.texts(annotation, "value"));
    return proved ? null : super.visitAnnotation(tree, null);
  }

  /** Whoever runs the reference gives its receiver an obligation that nothing follows. */
  @Override
  public Void visitMemberReference(MemberReferenceTree tree, Void unused) {
    if (TreeUtils.elementFromTree(tree) instanceof ExecutableElement method && reopens(method)) {
      checker.reportError(
          tree, "reset.not.owning", method.getSimpleName(), tree.getQualifierExpression());
    }
    return super.visitMemberReference(tree, null);
  }

  /**
   * The stock checker lets a lambda use its method's {@code @CreatesMustCallFor}, though it may run
   * much later.
   */
  @Override
  public Void visitMethodInvocation(MethodInvocationTree tree, Void unused) {
    ExecutableElement callee = TreeUtils.elementFromUse(tree);
    MethodTree around = TreePathUtil.enclosingMethod(getCurrentPath());
    if (around != null
        && reopens(callee)
        && TreePathUtil.enclosingMethodOrLambda(getCurrentPath()) instanceof LambdaExpressionTree
        && JavaExpression.getReceiver(tree) instanceof ThisReference
        && (TreeUtils.isConstructor(around) || reopens(TreeUtils.elementFromDeclaration(around)))) {
      checker.reportError(tree, "reset.not.owning", callee.getSimpleName(), "this");
    }
    return super.visitMethodInvocation(tree, null);
  }

  private boolean reopens(ExecutableElement method) {
    return atypeFactory.getDeclAnnotation(method, CreatesMustCallFor.class) != null
        && ElementUtils.isElementFromSourceCode(method);
  }
}
