package dev.stubsmith.checker.promise;

import com.sun.source.util.TreePath;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import org.checkerframework.checker.nullness.qual.KeyFor;
import org.checkerframework.checker.nullness.qual.NonNull;
import org.checkerframework.dataflow.cfg.UnderlyingAST;
import org.checkerframework.dataflow.cfg.block.Block;
import org.checkerframework.dataflow.cfg.node.ArrayAccessNode;
import org.checkerframework.dataflow.cfg.node.MethodInvocationNode;
import org.checkerframework.dataflow.expression.JavaExpression;
import org.checkerframework.dataflow.expression.JavaExpressionParseException;
import org.checkerframework.framework.flow.CFAbstractStore;
import org.checkerframework.framework.flow.CFAbstractValue;
import org.checkerframework.framework.source.SourceChecker;
import org.checkerframework.framework.util.StringToJavaExpression;
import org.checkerframework.javacutil.AnnotationUtils;
import org.checkerframework.javacutil.TreeUtils;
import org.checkerframework.javacutil.TypesUtils;

/**
 * A filter for a dataflow store that picks out the refinements which a call leaves true, within one
 * body of code.
 */
final class RefinementFilter {
  private final SourceChecker checker;
  private final AnnotationLookup annotations;
  private final UnseenWrites unseen;
  private final UnderlyingAST body;

  /** A call is visited many times, by several analyses, and its paths do not change. */
  private final Map<List<Object>, Boolean> stale = new HashMap<>();

  /** A store does not list its array elements, so these are the ones to ask it about. */
  private final Set<JavaExpression> arrayElements = new LinkedHashSet<>();

  RefinementFilter(SourceChecker checker, AnnotationLookup annotations, UnderlyingAST body) {
    this.annotations = annotations;
    this.unseen = new UnseenWrites(annotations, checker.getElementUtils());
    this.body = body;
    this.checker = checker;
  }

  void addArrayElement(ArrayAccessNode node) {
    arrayElements.add(JavaExpression.fromArrayAccess(node));
  }

  /** The store's refinements of fields and array elements that the call cannot make false. */
  <V extends CFAbstractValue<V>> Map<JavaExpression, V> untouched(
      CFAbstractStore<V, ?> store, CallWriteBound bound, MethodInvocationNode call) {
    List<JavaExpression> places = new ArrayList<>(store.getFieldValues().keySet());
    places.addAll(arrayElements);
    Map<JavaExpression, V> untouched = new HashMap<>();
    for (JavaExpression place : places) {
      V value = store.getValue(place);
      if (value != null
          && !falsifies(bound, place, value, call.getTreePath())
          && !mayBeStale(place, value, call)) {
        untouched.put(place, value);
      }
    }
    return untouched;
  }

  private boolean falsifies(
      CallWriteBound bound, JavaExpression place, CFAbstractValue<?> value, TreePath call) {
    // A key that changes is no longer found in its map.
    boolean isKey = AnnotationUtils.containsSameByClass(value.getAnnotations(), KeyFor.class);
    return bound.mayChange(place)
        || (isKey && bound.mayChangeValueOf(place.getType()))
        || !dependencies(value).allMatch(text -> isStable(text, bound, call));
  }

  private boolean mayBeStale(
      JavaExpression place, CFAbstractValue<?> value, MethodInvocationNode call) {
    List<String> dependencies = dependencies(value).toList();
    boolean byNullTest =
        dependencies.isEmpty()
            && AnnotationUtils.containsSameByClass(value.getAnnotations(), NonNull.class);
    Block block = Objects.requireNonNull(call.getBlock());
    return stale.computeIfAbsent(
        List.of(block, place, dependencies, byNullTest),
        key -> {
          StaleRefinementSearch search =
              new StaleRefinementSearch(
                  unseen,
                  place,
                  bound -> falsifies(bound, place, value, call.getTreePath()),
                  byNullTest,
                  boundaries(),
                  node ->
                      node instanceof MethodInvocationNode other
                          && annotations.hasContract(other.getTarget().getMethod(), "Requires"));
          return search.isStaleBefore(block) || search.isStaleAfter(block);
        });
  }

  /**
   * Each initialiser passes its refinements on to the next, and the last to the constructors. A
   * lambda starts with those of the code around it.
   */
  private StaleRefinementSearch.Boundaries boundaries() {
    if (!(body instanceof UnderlyingAST.CFGMethod declared)) {
      return new StaleRefinementSearch.Boundaries(
          true,
          false,
          !(body instanceof UnderlyingAST.CFGLambda)
              && LastingRefinements.mayOutlive(body.getCode(), annotations));
    }
    ExecutableElement method = TreeUtils.elementFromDeclaration(declared.getMethod());
    return new StaleRefinementSearch.Boundaries(
        method.getKind() == ElementKind.CONSTRUCTOR,
        annotations.hasContract(method, "Ensures"),
        false);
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
