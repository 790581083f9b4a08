package dev.stubsmith.checker.relations;

import com.sun.source.util.TreePath;
import dev.stubsmith.linear.LinearExpression;
import dev.stubsmith.linear.Polyhedron;
import dev.stubsmith.linear.StorageLocation;
import dev.stubsmith.linear.index.IndexQualifier;
import dev.stubsmith.linear.index.Operand;
import dev.stubsmith.linear.index.Relation;
import java.util.List;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.TypeMirror;
import org.checkerframework.dataflow.expression.FieldAccess;
import org.checkerframework.dataflow.expression.FormalParameter;
import org.checkerframework.dataflow.expression.JavaExpression;
import org.checkerframework.dataflow.expression.JavaExpressionParseException;
import org.checkerframework.dataflow.expression.LocalVariable;
import org.checkerframework.dataflow.expression.ThisReference;
import org.checkerframework.dataflow.expression.ValueLiteral;
import org.checkerframework.framework.util.StringToJavaExpression;
import org.checkerframework.javacutil.TypesUtils;
import org.jspecify.annotations.Nullable;

/** What the expressions in one declaration's annotations stand for, at a point in a body. */
final class ExpressionScope {
  /** A value, and the place where the same one can still be found. */
  record Binding(@Nullable LinearExpression value, @Nullable StorageLocation place) {}

  private final AnalysedBody body;
  private final StringToJavaExpression parser;
  private final Element owner;
  private final @Nullable Binding receiver;
  private final List<@Nullable Binding> parameters;

  private ExpressionScope(
      AnalysedBody body,
      StringToJavaExpression parser,
      Element owner,
      @Nullable Binding receiver,
      List<@Nullable Binding> parameters) {
    this.body = body;
    this.parser = parser;
    this.owner = owner;
    this.receiver = receiver;
    this.parameters = parameters;
  }

  static ExpressionScope ofMethod(
      AnalysedBody body,
      ExecutableElement method,
      @Nullable Binding receiver,
      List<@Nullable Binding> parameters) {
    StringToJavaExpression parser =
        text -> StringToJavaExpression.atMethodDecl(text, method, body.signatures().checker);
    return new ExpressionScope(body, parser, NodeVariables.ownerOf(method), receiver, parameters);
  }

  static ExpressionScope ofField(
      AnalysedBody body, VariableElement field, @Nullable StorageLocation object) {
    StringToJavaExpression parser =
        text -> StringToJavaExpression.atFieldDecl(text, field, body.signatures().checker);
    return new ExpressionScope(
        body, parser, NodeVariables.ownerOf(field), new Binding(null, object), List.of());
  }

  static ExpressionScope ofLocal(AnalysedBody body, TreePath declaration) {
    StringToJavaExpression parser =
        text -> StringToJavaExpression.atPath(text, declaration, body.signatures().checker);
    return new ExpressionScope(
        body, parser, body.type(), new Binding(null, body.variables().self()), List.of());
  }

  void assume(Polyhedron state, List<Relation> relations, @Nullable LinearExpression subject) {
    for (Relation relation : relations) {
      LinearExpression inequality =
          relation.bind(operand -> operand.isSubject() ? subject : value(operand, state, false));
      if (inequality != null) {
        state.learn(inequality);
      }
    }
  }

  /** Whether all that an annotation demands holds in a state. */
  boolean proves(Polyhedron given, IndexQualifier demand, @Nullable LinearExpression subject) {
    Polyhedron state = given.copy();
    for (Relation relation : demand.relations()) {
      LinearExpression inequality =
          relation.bind(operand -> operand.isSubject() ? subject : value(operand, state, true));
      if (inequality == null || !state.entails(inequality)) {
        return false;
      }
    }
    return demand.complete() && !demand.relations().isEmpty();
  }

  /** Whether those of the relations hold whose operands the domain follows. */
  boolean provesKnown(Polyhedron given, List<Relation> relations, LinearExpression subject) {
    Polyhedron state = given.copy();
    for (Relation relation : relations) {
      LinearExpression inequality =
          relation.bind(operand -> operand.isSubject() ? subject : value(operand, state, false));
      if (inequality != null && !state.entails(inequality)) {
        return false;
      }
    }
    return true;
  }

  private @Nullable LinearExpression value(Operand operand, Polyhedron state, boolean demanded) {
    JavaExpression expression;
    try {
      expression = parser.toJavaExpression(operand.path());
    } catch (JavaExpressionParseException e) {
      return null;
    }
    TypeMirror type = expression.getType();
    // A string may be passed as either of these, but a length promised of them may yet change.
    boolean general =
        TypesUtils.isObject(type) || TypesUtils.isDeclaredOfName(type, "java.lang.CharSequence");
    if (operand.length()
        ? !NodeVariables.isSequence(type) && !(demanded && general)
        : !NodeVariables.isIntegral(type)) {
      return null;
    }
    Binding binding = bind(expression);
    if (binding == null) {
      return null;
    }
    if (expression instanceof FieldAccess access
        && binding.value != null
        && binding.place != null) {
      body.assumeOwnBounds(state, access.getField(), binding.place.parent(), binding.value);
    }
    return binding.value;
  }

  private @Nullable Binding bind(JavaExpression expression) {
    if (expression instanceof FormalParameter parameter) {
      return parameter.getIndex() <= parameters.size()
          ? parameters.get(parameter.getIndex() - 1)
          : null;
    }
    if (expression instanceof ThisReference) {
      return owner.equals(TypesUtils.getTypeElement(expression.getType())) ? receiver : null;
    }
    if (expression instanceof ValueLiteral literal) {
      return new Binding(NodeVariables.constant(literal.getValue()), null);
    }
    StorageLocation place = null;
    if (expression instanceof LocalVariable local) {
      place = body.variables().root(local.getElement());
    } else if (expression instanceof FieldAccess access) {
      LinearExpression constant = NodeVariables.constant(access.getField().getConstantValue());
      if (constant != null) {
        return new Binding(constant, null);
      }
      Binding object = isMember(access) ? bind(access.getReceiver()) : null;
      place = body.variables().field(object == null ? null : object.place, access.getField());
    }
    return place == null ? null : new Binding(NodeVariables.value(place), place);
  }

  /** False for a field of an enclosing object. */
  private boolean isMember(FieldAccess access) {
    TypeMirror declaring = NodeVariables.ownerOf(access.getField()).asType();
    return !access.isStatic()
        && TypesUtils.isErasedSubtype(
            access.getReceiver().getType(), declaring, body.signatures().checker.getTypeUtils());
  }
}
