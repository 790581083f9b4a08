package dev.stubsmith.infer.relations.graph;

import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.relations.bound.Bound;
import dev.stubsmith.infer.relations.bound.BoundTarget;
import dev.stubsmith.infer.relations.bound.TrackedTypes;
import dev.stubsmith.linear.LinearExpression;
import dev.stubsmith.linear.StorageLocation;
import dev.stubsmith.linear.VariableSort;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.FieldInsnNode;

/**
 * Translates reads and writes of fields. A field's bound is demanded at each write. One that zero
 * does not satisfy is also demanded wherever a constructor lets go of the new object.
 */
final class FieldTranslator {
  private final TranslationState machine;
  private final List<Bound> toEstablish = new ArrayList<>();

  FieldTranslator(TranslationState machine) {
    this.machine = machine;
    for (FieldInfo field :
        machine.initialises ? machine.method.owner().fields() : List.<FieldInfo>of()) {
      for (Bound bound :
          isFollowed(field) && !field.isStatic() ? machine.boundsOn(field) : List.<Bound>of()) {
        if (!bound.holdsByDefault()) {
          toEstablish.add(bound);
        }
      }
    }
  }

  private static boolean isFollowed(FieldInfo field) {
    return TrackedTypes.isIntegral(field.type()) || TrackedTypes.isSequence(field.type());
  }

  void read(FieldInsnNode insn) {
    StackValue object = insn.getOpcode() == Opcodes.GETFIELD ? machine.pop() : null;
    FieldInfo field = machine.surroundings.field(insn);
    Type type = Type.getType(insn.desc);
    StorageLocation place = field == null ? null : place(field, object);
    VariableSort sort = TrackedTypes.of(type);
    if (field == null || sort == null || !isFollowed(field)) {
      machine.push(machine.unknown(type).at(sort == VariableSort.LENGTH ? place : null));
      return;
    }
    StackValue value;
    if (place == null) {
      value = machine.unknown(type);
    } else {
      int copy = machine.temporary(0, sort);
      machine.emit(new IntegerOp.Assign(copy, LinearExpression.of(place.variable(sort))));
      value = StackValue.of(LinearExpression.of(copy), type.getSize());
      machine.learnRange(value.amount(), type);
    }
    ParameterBindings scope = ParameterBindings.ofField(machine.places, object);
    for (Bound bound : machine.boundsOn(field)) {
      if (machine.isEstablished(bound, field, object == null ? null : object.place())) {
        machine.assume(bound, scope, value.amount());
      }
    }
    if (field.owner().isInput() && (TrackedTypes.isIndex(type) || sort == VariableSort.LENGTH)) {
      machine.inlets.add(
          new BoundSource(
              machine.index, new BoundTarget.FieldValue(field), value.amount(), scope, false));
    }
    machine.push(value);
  }

  void write(FieldInsnNode insn) {
    StackValue value = machine.pop();
    StackValue object = insn.getOpcode() == Opcodes.PUTFIELD ? machine.pop() : null;
    escape(value);
    FieldInfo field = machine.surroundings.field(insn);
    if (field == null) {
      machine.clobber(
          key -> key instanceof FieldInfo other && other.name().equals(insn.name), null);
      return;
    }
    boolean first =
        field.isFinal()
            && machine.isUnderConstruction(field, object == null ? null : object.place());
    for (Bound bound : isFollowed(field) ? machine.boundsOn(field) : List.<Bound>of()) {
      if (!first || bound.holdsByDefault()) {
        machine.require(
            bound,
            ParameterBindings.ofField(machine.places, object),
            value,
            () -> "assigns " + field.name());
      }
    }
    // Any other object that we know of may be this one.
    machine.clobber(field::equals, null);
    StorageLocation place = place(field, object == null ? null : object.after(field::equals));
    VariableSort sort = TrackedTypes.of(field.type());
    if (place != null && sort != null && isFollowed(field)) {
      machine.emit(new IntegerOp.Assign(place.variable(sort), value.amount()));
    }
  }

  /** Once the superclass's constructor has returned. */
  void startConstruction() {
    for (Bound bound : toEstablish) {
      FieldInfo field = ((BoundTarget.FieldValue) bound.slot()).field();
      if (!field.isFinal()
          && !bound.isAboutLength()
          && !machine.surroundings.superclassMayLeak(field.owner())) {
        machine.emit(new IntegerOp.Assign(ownVariable(field), LinearExpression.ZERO));
      }
    }
  }

  /** A value goes where other code can use it. */
  void escape(StackValue value) {
    if (!toEstablish.isEmpty() && machine.isThis(value.place())) {
      requireEstablished("lets the new object escape");
    }
  }

  void finishConstruction() {
    requireEstablished("returns from the constructor");
  }

  private void requireEstablished(String action) {
    for (Bound bound : toEstablish) {
      ParameterBindings scope =
          ParameterBindings.ofField(
              machine.places, StackValue.of(LinearExpression.ZERO, 1).at(machine.local(0)));
      LinearExpression value =
          LinearExpression.of(ownVariable(((BoundTarget.FieldValue) bound.slot()).field()));
      machine.require(bound, scope, StackValue.of(value, 1), () -> action);
    }
  }

  private int ownVariable(FieldInfo field) {
    return machine
        .places
        .field(machine.local(0), field)
        .variable(Objects.requireNonNull(TrackedTypes.of(field.type())));
  }

  /** Null where two reads cannot be told to give the same value. */
  private @Nullable StorageLocation place(FieldInfo field, @Nullable StackValue object) {
    if (field.has(Opcodes.ACC_VOLATILE)) {
      return null;
    }
    if (object == null) {
      return machine.places.root(field);
    }
    return object.place() == null ? null : machine.places.field(object.place(), field);
  }
}
