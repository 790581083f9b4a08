package dev.stubsmith.infer.relations.graph;

import dev.stubsmith.infer.contracts.FieldExpression;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.relations.bound.BoundTarget;
import dev.stubsmith.infer.relations.bound.FieldPath;
import dev.stubsmith.infer.relations.bound.OperandResolver;
import dev.stubsmith.infer.relations.bound.TrackedTypes;
import dev.stubsmith.linear.LinearExpression;
import dev.stubsmith.linear.LocationNumbering;
import dev.stubsmith.linear.StorageLocation;
import dev.stubsmith.linear.VariableSort;
import dev.stubsmith.linear.index.Operand;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/**
 * The substitution of actual values for {@code this} and the formal parameters in a member's
 * annotations, at one program point.
 */
public final class ParameterBindings {
  private final LocationNumbering places;
  private final @Nullable MethodInfo method;
  private final @Nullable StackValue receiver;
  private final List<StackValue> arguments;

  private ParameterBindings(
      LocationNumbering places,
      @Nullable MethodInfo method,
      @Nullable StackValue receiver,
      List<StackValue> arguments) {
    this.places = places;
    this.method = method;
    this.receiver = receiver;
    this.arguments = arguments;
  }

  /** The arguments start with the receiver, if there is one. */
  static ParameterBindings ofMethod(
      LocationNumbering places, MethodInfo method, List<StackValue> arguments) {
    return new ParameterBindings(
        places, method, method.isStatic() ? null : arguments.get(0), arguments);
  }

  static ParameterBindings ofField(LocationNumbering places, @Nullable StackValue object) {
    return new ParameterBindings(places, null, object, List.of());
  }

  /** The value of {@code this} or of a parameter. */
  @Nullable StackValue root(int root) {
    if (root == FieldPath.THIS || method == null) {
      return receiver;
    }
    int argument = method.argumentOf(root);
    return argument < arguments.size() ? arguments.get(argument) : null;
  }

  /** Null if the object that has the field cannot be named here. */
  @Nullable StorageLocation place(FieldPath access) {
    StackValue root = access.root() == FieldPath.STATIC ? null : root(access.root());
    StorageLocation place = root == null ? null : root.place();
    for (FieldInfo field : access.fields()) {
      if (!field.isStatic() && place == null) {
        return null;
      }
      place = place == null ? places.root(field) : places.field(place, field);
    }
    return place;
  }

  /**
   * What an annotation on the slot could mention, with its value: parameters, and those of the
   * class's fields that are among the given variables.
   */
  public Map<Operand, LinearExpression> operands(BoundTarget slot, BitSet variables) {
    Map<Operand, LinearExpression> operands = new LinkedHashMap<>();
    if (method != null) {
      List<Type> types = method.argumentTypes();
      for (int argument = method.argumentOf(1); argument < types.size(); argument++) {
        Type type = types.get(argument);
        if (TrackedTypes.isIndexOrSequence(type)) {
          operands.put(
              new Operand(FieldExpression.nameOf(argument, method), TrackedTypes.isSequence(type)),
              arguments.get(argument).amount());
        }
      }
    }
    StorageLocation object = receiver == null ? null : receiver.place();
    for (int variable = -1; (variable = variables.nextSetBit(variable + 1)) >= 0; ) {
      StorageLocation place = places.of(variable);
      if (place.key() instanceof FieldInfo field
          && (field.isStatic()
              ? field.owner().equals(slot.owner())
              : Objects.equals(object, place.parent()))
          && (VariableSort.of(variable) == VariableSort.LENGTH
              ? TrackedTypes.isSequence(field.type())
              : TrackedTypes.isIndex(field.type()))) {
        operands.put(OperandResolver.of(field), LinearExpression.of(variable));
      }
    }
    return operands;
  }
}
