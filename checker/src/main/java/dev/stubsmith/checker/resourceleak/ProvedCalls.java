package dev.stubsmith.checker.resourceleak;

import com.sun.source.tree.AssignmentTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.Tree;
import dev.stubsmith.stubs.semantics.KnownAnnotation;
import dev.stubsmith.stubs.semantics.RequiredCall;
import java.util.List;
import java.util.stream.Stream;
import org.checkerframework.dataflow.expression.FieldAccess;
import org.checkerframework.dataflow.expression.JavaExpression;
import org.checkerframework.dataflow.expression.JavaExpressionParseException;
import org.checkerframework.framework.type.AnnotatedTypeFactory;
import org.checkerframework.framework.util.StringToJavaExpression;
import org.checkerframework.javacutil.TreePathUtil;
import org.checkerframework.javacutil.TreeUtils;
import org.jspecify.annotations.Nullable;

/** A look-up of the calls that a method's {@code @AlwaysCalls} vouches for. */
record ProvedCalls(AnnotatedTypeFactory factory) {
  /** Whether the element of the annotation has an entry for that call. */
  boolean cover(MethodTree method, String element, JavaExpression receiver, String name) {
    return entries(method, element)
        .anyMatch(
            call -> call.name().equals(name) && receiver.equals(parse(call.expression(), method)));
  }

  boolean coverVarargs(MethodTree method, List<String> names) {
    String each = "#" + method.getParameters().size() + "[]";
    return names.stream()
        .allMatch(
            name -> entries(method, "onReturn").anyMatch(new RequiredCall(each, name)::equals));
  }

  /**
   * Whether the old value of the field that is assigned here gets all its calls. A lambda's body is
   * not the method's.
   */
  boolean coverOverwrite(AssignmentTree assignment) {
    Tree body = TreePathUtil.enclosingMethodOrLambda(factory.getPath(assignment));
    JavaExpression field = JavaExpression.fromTree(assignment.getVariable());
    return body instanceof MethodTree method
        && field instanceof FieldAccess access
        && ((CalledMethodsFactory) factory)
            .getMustCallValues(access.getField()).stream()
                .allMatch(name -> cover(method, "onOverwrite", field, name));
  }

  private Stream<RequiredCall> entries(MethodTree method, String element) {
    return OwnershipAnnotations.texts(
            OwnershipAnnotations.on(
                factory, TreeUtils.elementFromDeclaration(method), KnownAnnotation.ALWAYS_CALLS),
            element)
        .stream()
        .flatMap(entry -> RequiredCall.parse(entry).stream());
  }

  @Nullable JavaExpression parse(String expression, MethodTree method) {
    try {
      return StringToJavaExpression.atMethodBody(expression, method, factory.getChecker());
    } catch (JavaExpressionParseException namesNothing) {
      // The postcondition is then checked as usual.
      return null;
    }
  }
}
