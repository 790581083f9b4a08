package dev.stubsmith.checker.promise;

import com.sun.source.util.TreePath;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import org.checkerframework.dataflow.cfg.node.ArrayAccessNode;
import org.checkerframework.dataflow.expression.JavaExpression;
import org.checkerframework.dataflow.expression.JavaExpressionParseException;
import org.checkerframework.framework.flow.CFAbstractStore;
import org.checkerframework.framework.flow.CFAbstractValue;
import org.checkerframework.framework.source.SourceChecker;
import org.checkerframework.framework.util.StringToJavaExpression;
import org.checkerframework.javacutil.AnnotationUtils;
import org.checkerframework.javacutil.TypesUtils;

/**
 * A filter for a dataflow store that picks out the refinements which a call leaves true, within one
 * body of code.
 */
final class RefinementFilter {
  private final SourceChecker checker;

  /** A store does not list its array elements, so these are the ones to ask it about. */
  private final Set<JavaExpression> arrayElements = new LinkedHashSet<>();

  RefinementFilter(SourceChecker checker) {
    this.checker = checker;
  }

  void addArrayElement(ArrayAccessNode node) {
    arrayElements.add(JavaExpression.fromArrayAccess(node));
  }

  /** The store's refinements of fields and array elements that the call cannot make false. */
  <V extends CFAbstractValue<V>> Map<JavaExpression, V> untouched(
      CFAbstractStore<V, ?> store, CallWriteBound bound, TreePath call) {
    List<JavaExpression> places = new ArrayList<>(store.getFieldValues().keySet());
    places.addAll(arrayElements);
    Map<JavaExpression, V> untouched = new HashMap<>();
    for (JavaExpression place : places) {
      V value = store.getValue(place);
      if (value != null
          && !bound.mayChange(place)
          && dependencies(value).allMatch(text -> isStable(text, bound, call))) {
        untouched.put(place, value);
      }
    }
    return untouched;
  }

  /** The expressions inside a refinement, such as the array of {@code @LTLengthOf("this.a")}. */
  private static Stream<String> dependencies(CFAbstractValue<?> value) {
    return value.getAnnotations().stream()
        .flatMap(annotation -> annotation.getElementValues().entrySet().stream())
        .filter(element -> holdsExpressions(element.getKey()))
        .flatMap(element -> AnnotationStrings.of(element.getValue()).stream())
        .filter(text -> !text.isEmpty());
  }

  private static boolean holdsExpressions(ExecutableElement element) {
    return AnnotationUtils.containsSameByName(
        element.getAnnotationMirrors(), "org.checkerframework.framework.qual.JavaExpression");
  }

  private boolean isStable(String text, CallWriteBound bound, TreePath call) {
    JavaExpression expression;
    try {
      expression = StringToJavaExpression.atPath(text, call, checker);
    } catch (JavaExpressionParseException e) {
      return false; // It names a variable that has left scope, so nothing can use it.
    }
    TypeMirror type = expression.getType();
    boolean fixedSize = type.getKind() == TypeKind.ARRAY || TypesUtils.isImmutableTypeInJdk(type);
    return !bound.mayChange(expression) && (fixedSize || !bound.mayChangeContents(type));
  }
}
