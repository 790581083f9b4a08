package dev.stubsmith.infer.relations.graph;

import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.relations.bound.Access;
import dev.stubsmith.infer.relations.bound.Names;
import dev.stubsmith.infer.relations.bound.Slot;
import dev.stubsmith.infer.relations.bound.Sorts;
import dev.stubsmith.linear.Linear;
import dev.stubsmith.linear.Place;
import dev.stubsmith.linear.Places;
import dev.stubsmith.linear.Sort;
import dev.stubsmith.linear.index.Operand;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/** What {@code this} and the parameters in a member's annotations stand for at one point. */
public final class Scope {
  private final Places places;
  private final @Nullable MethodInfo method;
  private final @Nullable Datum receiver;
  private final List<Datum> arguments;

  private Scope(
      Places places, @Nullable MethodInfo method, @Nullable Datum receiver, List<Datum> arguments) {
    this.places = places;
    this.method = method;
    this.receiver = receiver;
    this.arguments = arguments;
  }

  /** The arguments start with the receiver, if there is one. */
  static Scope ofMethod(Places places, MethodInfo method, List<Datum> arguments) {
    return new Scope(places, method, method.isStatic() ? null : arguments.get(0), arguments);
  }

  static Scope ofField(Places places, @Nullable Datum object) {
    return new Scope(places, null, object, List.of());
  }

  /** The value of {@code this} or of a parameter. */
  @Nullable Datum root(int root) {
    if (root == Access.THIS || method == null) {
      return receiver;
    }
    int argument = method.argumentOf(root);
    return argument < arguments.size() ? arguments.get(argument) : null;
  }

  /** Null if the object that has the field cannot be named here. */
  @Nullable Place place(Access access) {
    Datum root = access.root() == Access.STATIC ? null : root(access.root());
    Place place = root == null ? null : root.place();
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
  public Map<Operand, Linear> operands(Slot slot, BitSet variables) {
    Map<Operand, Linear> operands = new LinkedHashMap<>();
    if (method != null) {
      List<Type> types = method.argumentTypes();
      for (int argument = method.argumentOf(1); argument < types.size(); argument++) {
        Type type = types.get(argument);
        if (Sorts.isIndex(type) || Sorts.isSequence(type)) {
          operands.put(
              new Operand("#" + method.parameterOf(argument), Sorts.isSequence(type)),
              arguments.get(argument).amount());
        }
      }
    }
    Place object = receiver == null ? null : receiver.place();
    for (int variable = -1; (variable = variables.nextSetBit(variable + 1)) >= 0; ) {
      Place place = places.of(variable);
      if (place.key() instanceof FieldInfo field
          && (field.isStatic()
              ? field.owner().equals(slot.owner())
              : Objects.equals(object, place.parent()))
          && (Sort.of(variable) == Sort.LENGTH
              ? Sorts.isSequence(field.type())
              : Sorts.isIndex(field.type()))) {
        operands.put(Names.of(field), Linear.of(variable));
      }
    }
    return operands;
  }
}
