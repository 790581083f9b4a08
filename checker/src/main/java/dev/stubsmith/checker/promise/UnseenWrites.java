package dev.stubsmith.checker.promise;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.MethodInvocationTree;
import dev.stubsmith.sources.outline.DefaultConstructors;
import java.util.function.Predicate;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.ElementFilter;
import javax.lang.model.util.Elements;
import org.checkerframework.dataflow.cfg.node.AssertionErrorNode;
import org.checkerframework.dataflow.cfg.node.MethodInvocationNode;
import org.checkerframework.dataflow.cfg.node.Node;
import org.checkerframework.dataflow.cfg.node.ObjectCreationNode;
import org.checkerframework.dataflow.cfg.node.StringConversionNode;
import org.checkerframework.javacutil.TreeUtils;
import org.checkerframework.javacutil.TypesUtils;

/**
 * The writes that CF's dataflow overlooks: those of a constructor, of a call that throws, and of
 * what a method with a declared bound calls back.
 */
final class UnseenWrites {
  private final AnnotationLookup annotations;
  private final Elements elements;

  UnseenWrites(AnnotationLookup annotations, Elements elements) {
    this.annotations = annotations;
    this.elements = elements;
  }

  /**
   * Whether the node, if it completes normally, may make a refinement false without CF noticing.
   */
  boolean whenCompleting(Node node, Predicate<CallWriteBound> falsifies) {
    if (node instanceof MethodInvocationNode call) {
      ExecutableElement method = call.getTarget().getMethod();
      return (method.getKind() == ElementKind.CONSTRUCTOR || annotations.hasStockBound(method))
          && mayWrite(method, falsifies);
    } else if (node instanceof ObjectCreationNode creation) {
      ClassTree body = creation.getTree().getClassBody();
      return (body != null && DefaultConstructors.runCodeIn(body))
          || mayWrite(TreeUtils.getSuperConstructor(creation.getTree()), falsifies);
    } else if (node instanceof StringConversionNode conversion) {
      TypeMirror type = conversion.getOperand().getType();
      boolean plain =
          type.getKind() != TypeKind.DECLARED
              && type.getKind() != TypeKind.TYPEVAR
              && type.getKind() != TypeKind.UNION;
      return !plain
          && !TypesUtils.isImmutableTypeInJdk(type)
          && !TypesUtils.isBoxedPrimitive(type)
          && mayWrite(objectToString(), falsifies);
    }
    // CF stands this in for the call of an @AssertMethod that fails.
    return node instanceof AssertionErrorNode
        && node.getTree() instanceof MethodInvocationTree call
        && mayWrite(TreeUtils.elementFromUse(call), falsifies);
  }

  /** The same if it throws: a handler gets the refinements from before a call. */
  boolean whenThrowing(Node node, Predicate<CallWriteBound> falsifies) {
    return node instanceof MethodInvocationNode call
        ? mayWrite(call.getTarget().getMethod(), falsifies)
        : whenCompleting(node, falsifies);
  }

  /** Whether CF forgets the refinement when the node completes. */
  boolean isForgottenAt(Node node, Predicate<CallWriteBound> falsifies) {
    if (!(node instanceof MethodInvocationNode call)) {
      return false;
    }
    ExecutableElement method = call.getTarget().getMethod();
    return method.getKind() != ElementKind.CONSTRUCTOR
        && !annotations.hasStockBound(method)
        && mayWrite(method, falsifies);
  }

  private boolean mayWrite(ExecutableElement method, Predicate<CallWriteBound> falsifies) {
    return annotations
        .bound(method)
        .map(falsifies::test)
        .orElse(!annotations.hasStockBound(method) && !isEmptyDefaultConstructor(method));
  }

  /** No stub can speak of a constructor that the compiler adds. */
  private boolean isEmptyDefaultConstructor(ExecutableElement method) {
    TypeElement owner = JavacEntryRules.owner(method);
    return method.getKind() == ElementKind.CONSTRUCTOR
        && elements.getOrigin(method) == Elements.Origin.MANDATED
        && TypesUtils.isObject(owner.getSuperclass())
        && annotations.source().hasNoInitialisers(owner);
  }

  private ExecutableElement objectToString() {
    return ElementFilter.methodsIn(
            elements.getTypeElement("java.lang.Object").getEnclosedElements())
        .stream()
        .filter(method -> method.getSimpleName().contentEquals("toString"))
        .findFirst()
        .orElseThrow();
  }
}
