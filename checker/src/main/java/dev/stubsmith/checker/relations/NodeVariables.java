package dev.stubsmith.checker.relations;

import com.sun.source.tree.CompoundAssignmentTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.TreeScanner;
import dev.stubsmith.linear.Interval;
import dev.stubsmith.linear.LinearExpression;
import dev.stubsmith.linear.LocationNumbering;
import dev.stubsmith.linear.Polyhedron;
import dev.stubsmith.linear.StorageLocation;
import dev.stubsmith.linear.VariableSort;
import dev.stubsmith.linear.index.GhostField;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Predicate;
import javax.lang.model.element.Element;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import org.checkerframework.dataflow.cfg.node.BinaryOperationNode;
import org.checkerframework.dataflow.cfg.node.FieldAccessNode;
import org.checkerframework.dataflow.cfg.node.ImplicitThisNode;
import org.checkerframework.dataflow.cfg.node.LocalVariableNode;
import org.checkerframework.dataflow.cfg.node.Node;
import org.checkerframework.dataflow.cfg.node.SuperNode;
import org.checkerframework.dataflow.cfg.node.ThisNode;
import org.checkerframework.javacutil.ElementUtils;
import org.checkerframework.javacutil.TreeUtils;
import org.checkerframework.javacutil.TypesUtils;
import org.jspecify.annotations.Nullable;

/**
 * Maps one body's CFG nodes and access paths to variables of the polyhedron. Each node has a
 * temporary for the value that it last produced, so an operand keeps its value whatever is assigned
 * before it is used. A reference stands for its length.
 */
final class NodeVariables {
  /** Nodes are equal by structure, but two reads of {@code i} have two values. */
  private final IdentityHashMap<Node, Object> keys = new IdentityHashMap<>();

  private final LocationNumbering places = new LocationNumbering();
  private final TypeElement type;

  /** {@code type} is the class that the body is in. */
  NodeVariables(TypeElement type) {
    this.type = type;
  }

  /** Null for booleans, floating point and what is no value. */
  static @Nullable VariableSort sortOf(TypeMirror type) {
    return switch (type.getKind()) {
      case BYTE, SHORT, CHAR, INT -> VariableSort.INT;
      case LONG -> VariableSort.LONG;
      case ARRAY, DECLARED, TYPEVAR, NULL -> VariableSort.LENGTH;
      default -> null;
    };
  }

  static @Nullable VariableSort sortOf(Node node) {
    // In "i &= longValue" the operation is given the type of i.
    if (node instanceof BinaryOperationNode operation
        && node.getType().getKind() != TypeKind.BOOLEAN
        && isIntegral(operation.getLeftOperand().getType())) {
      return sortOf(operation.getLeftOperand().getType());
    }
    return sortOf(node.getType());
  }

  /** The name of a primitive type or of String; {@code []} for an array; else the type's kind. */
  static String nameOf(TypeMirror type) {
    String kind = type.getKind().name().toLowerCase(Locale.ROOT);
    return TypesUtils.isString(type) ? "java.lang.String" : kind.equals("array") ? "[]" : kind;
  }

  static boolean isIntegral(TypeMirror type) {
    return sortOf(type) == VariableSort.INT || sortOf(type) == VariableSort.LONG;
  }

  /** Whether values of this type have a length that never changes. */
  static boolean isSequence(TypeMirror type) {
    return type.getKind() == TypeKind.ARRAY || TypesUtils.isString(type);
  }

  /** The value of a constant, or the length of a constant string, if the domain can follow it. */
  static @Nullable LinearExpression constant(@Nullable Object value) {
    if (value instanceof String text) {
      return LinearExpression.constant(text.length());
    }
    if (value instanceof Character character) {
      return LinearExpression.constant(character);
    }
    boolean whole = value instanceof Number && !(value instanceof Float || value instanceof Double);
    long number = value instanceof Number it ? it.longValue() : 0;
    return whole && Interval.TRACKED.contains(number) ? LinearExpression.constant(number) : null;
  }

  int variable(Node node) {
    Object key = keys.computeIfAbsent(node, unused -> new Object());
    return places.root(key).variable(Objects.requireNonNullElse(sortOf(node), VariableSort.INT));
  }

  LinearExpression value(Node node) {
    return LinearExpression.of(variable(node));
  }

  /** The value at a place that holds a variable or field; null if its type is not followed. */
  static @Nullable LinearExpression value(StorageLocation place) {
    VariableSort sort =
        place.key() instanceof VariableElement element ? sortOf(element.asType()) : null;
    return sort == null ? null : LinearExpression.of(place.variable(sort));
  }

  StorageLocation of(int variable) {
    return places.of(variable);
  }

  /** A local variable, or the {@code this} of a class. */
  StorageLocation root(Element element) {
    return places.root(element);
  }

  StorageLocation self() {
    return root(type);
  }

  /** A field's access path; null if it is volatile or its object has no path. */
  @Nullable StorageLocation field(@Nullable StorageLocation object, VariableElement field) {
    if (field.getModifiers().contains(Modifier.VOLATILE)) {
      return null;
    }
    if (ElementUtils.isStatic(field)) {
      return places.root(field);
    }
    return object == null ? null : places.field(object, field);
  }

  LinearExpression ghost(StorageLocation object, GhostField field) {
    return field.on(object, places);
  }

  /** The variable that holds a boolean local as 0 or 1; null if the node is no such local. */
  @Nullable Integer flag(Node node) {
    return node instanceof LocalVariableNode local && local.getType().getKind() == TypeKind.BOOLEAN
        ? root(local.getElement()).variable(VariableSort.INT)
        : null;
  }

  /** Where a node's value was read from, or is assigned to. */
  @Nullable StorageLocation place(Node node) {
    if (node instanceof LocalVariableNode local) {
      return root(local.getElement());
    }
    if (node instanceof ThisNode) {
      TypeElement named = TypesUtils.getTypeElement(node.getType());
      return named == null ? null : root(named);
    }
    if (node instanceof SuperNode) {
      return self();
    }
    if (node instanceof FieldAccessNode access) {
      String name = access.getFieldName();
      if (name.equals("this") || name.equals("super")) {
        TypeElement outer = TypesUtils.getTypeElement(access.getReceiver().getType());
        return outer == null || outer.getKind().isInterface() ? null : root(outer);
      }
      return field(object(access), access.getElement());
    }
    return null;
  }

  /** The place of the object whose field is accessed. */
  @Nullable StorageLocation object(FieldAccessNode access) {
    Node receiver = access.getReceiver();
    Element owner = ownerOf(access.getElement());
    // In a class nested in its superclass, a field that is not inherited is the outer object's.
    if (receiver instanceof ImplicitThisNode
        && !owner.equals(TypesUtils.getTypeElement(receiver.getType()))) {
      boolean inherited = !access.getElement().getModifiers().contains(Modifier.PRIVATE);
      return inherited ? place(receiver) : null;
    }
    return place(receiver);
  }

  /**
   * A place found before some operands were evaluated; null if they may have assigned part of its
   * path.
   */
  static @Nullable StorageLocation after(@Nullable StorageLocation place, List<Node> operands) {
    boolean fixed = place != null && !place.dependsOn(NodeVariables::isAssignable);
    return fixed || operands.stream().noneMatch(NodeVariables::mayAssign) ? place : null;
  }

  static Element ownerOf(Element member) {
    return Objects.requireNonNull(member.getEnclosingElement());
  }

  static boolean isAssignable(Object key) {
    return key instanceof GhostField
        || (key instanceof VariableElement variable && !ElementUtils.isEffectivelyFinal(variable));
  }

  static boolean isMutableField(Object key) {
    return key instanceof GhostField
        || (key instanceof VariableElement field
            && field.getKind().isField()
            && !ElementUtils.isFinal(field));
  }

  private static boolean mayAssign(Node node) {
    Tree tree = node.getTree();
    // A node that the framework made up, such as the value of i++, does not show what it stands
    // for.
    return !node.getInSource() || tree == null || mayAssign(tree);
  }

  /** Whether evaluating an expression may assign anything, itself or by a call. */
  static boolean mayAssign(Tree expression) {
    return contains(expression, NodeVariables::hasOwnEffect);
  }

  private static boolean hasOwnEffect(Tree tree) {
    return switch (tree.getKind()) {
      case METHOD_INVOCATION, NEW_CLASS, ASSIGNMENT, SWITCH_EXPRESSION -> true;
      case PREFIX_INCREMENT, PREFIX_DECREMENT, POSTFIX_INCREMENT, POSTFIX_DECREMENT -> true;
      default -> tree instanceof CompoundAssignmentTree || TreeUtils.isStringConcatenation(tree);
    };
  }

  /** Whether a tree or any of its descendants passes the test. */
  static boolean contains(Tree root, Predicate<Tree> test) {
    List<Tree> found = new ArrayList<>();
    new TreeScanner<@Nullable Void, @Nullable Void>() {
      @Override
      public @Nullable Void scan(@Nullable Tree tree, @Nullable Void unused) {
        if (tree != null && test.test(tree)) {
          found.add(tree);
        }
        return found.isEmpty() ? super.scan(tree, null) : null;
      }
    }.scan(root, null);
    return !found.isEmpty();
  }

  /** Forgets the variables and fields that have changed, and the fields reached through them. */
  void clobber(Polyhedron state, Predicate<Object> changed) {
    state.forgetIf(variable -> places.of(variable).dependsOn(changed));
  }
}
