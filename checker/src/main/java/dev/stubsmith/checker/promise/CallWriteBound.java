package dev.stubsmith.checker.promise;

import dev.stubsmith.stubs.semantics.WriteEntry;
import java.util.List;
import java.util.function.Predicate;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.TypeMirror;
import org.checkerframework.dataflow.expression.ArrayAccess;
import org.checkerframework.dataflow.expression.BinaryOperation;
import org.checkerframework.dataflow.expression.ClassName;
import org.checkerframework.dataflow.expression.FieldAccess;
import org.checkerframework.dataflow.expression.JavaExpression;
import org.checkerframework.dataflow.expression.LocalVariable;
import org.checkerframework.dataflow.expression.SuperReference;
import org.checkerframework.dataflow.expression.ThisReference;
import org.checkerframework.dataflow.expression.UnaryOperation;
import org.checkerframework.dataflow.expression.ValueLiteral;
import org.checkerframework.javacutil.ElementUtils;
import org.checkerframework.javacutil.TypesUtils;

/**
 * The upper bound on a call's writes: the intersection of the {@code @WritesFields} lists that the
 * callee has or inherits.
 */
public final class CallWriteBound {
  private final List<List<WriteEntry<TypeElement, VariableElement>>> lists;
  private final JavacEntryRules rules;

  CallWriteBound(
      List<List<WriteEntry<TypeElement, VariableElement>>> lists, JavacEntryRules rules) {
    this.lists = lists;
    this.rules = rules;
  }

  /** Whether the call may change the expression's value. It may change any method's result. */
  public boolean mayChange(JavaExpression expression) {
    if (expression instanceof FieldAccess access) {
      return mayChange(access.getReceiver())
          || mayWrite(access.getField(), access.getReceiver().getType());
    } else if (expression instanceof ArrayAccess access) {
      return mayChange(access.getArray())
          || mayChange(access.getIndex())
          || allows(entry -> rules.mayChange(entry, access.getType().getKind()));
    } else if (expression instanceof BinaryOperation operation) {
      return mayChange(operation.getLeft()) || mayChange(operation.getRight());
    } else if (expression instanceof UnaryOperation operation) {
      return mayChange(operation.getOperand());
    }
    return !(expression instanceof LocalVariable
        || expression instanceof ThisReference
        || expression instanceof SuperReference
        || expression instanceof ClassName
        || expression instanceof ValueLiteral);
  }

  /** Whether the call may change what a map or collection of the given type holds. */
  boolean mayChangeContents(TypeMirror container) {
    return allows(entry -> rules.mayChangeContents(entry, container));
  }

  /** Whether the call may change what {@code equals} and {@code hashCode} say of such an object. */
  boolean mayChangeValueOf(TypeMirror type) {
    TypeElement element = TypesUtils.getTypeElement(type);
    boolean immutable =
        TypesUtils.isImmutableTypeInJdk(type)
            || TypesUtils.isBoxedPrimitive(type)
            || type.getKind().isPrimitive()
            || (element != null && element.getKind() == ElementKind.ENUM);
    return !immutable && allows(entry -> true);
  }

  private boolean mayWrite(VariableElement field, TypeMirror receiver) {
    return !ElementUtils.isFinal(field)
        && allows(entry -> rules.mayChangeField(entry, field, receiver));
  }

  private boolean allows(Predicate<WriteEntry<TypeElement, VariableElement>> covers) {
    return lists.stream().allMatch(list -> list.stream().anyMatch(covers));
  }
}
