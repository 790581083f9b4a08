package dev.stubsmith.infer.relations.graph;

import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.relations.bound.Bound;
import dev.stubsmith.infer.relations.bound.Slot;
import dev.stubsmith.infer.relations.bound.Sorts;
import dev.stubsmith.linear.Linear;
import dev.stubsmith.linear.Place;
import dev.stubsmith.linear.Sort;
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
final class FieldAccesses {
  private final Machine machine;
  private final List<Bound> toEstablish = new ArrayList<>();

  FieldAccesses(Machine machine) {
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
    return Sorts.isIntegral(field.type()) || Sorts.isSequence(field.type());
  }

  void read(FieldInsnNode insn) {
    Datum object = insn.getOpcode() == Opcodes.GETFIELD ? machine.pop() : null;
    FieldInfo field = machine.surroundings.field(insn);
    Type type = Type.getType(insn.desc);
    Place place = field == null ? null : place(field, object);
    Sort sort = Sorts.of(type);
    if (field == null || sort == null || !isFollowed(field)) {
      machine.push(machine.unknown(type).at(sort == Sort.LENGTH ? place : null));
      return;
    }
    Datum value;
    if (place == null) {
      value = machine.unknown(type);
    } else {
      int copy = machine.temporary(0, sort);
      machine.emit(new Op.Assign(copy, Linear.of(place.variable(sort))));
      value = Datum.of(Linear.of(copy), type.getSize());
      machine.learnRange(value.amount(), type);
    }
    Scope scope = Scope.ofField(machine.places, object);
    for (Bound bound : machine.boundsOn(field)) {
      if (machine.isEstablished(bound, field, object == null ? null : object.place())) {
        machine.assume(bound, scope, value.amount());
      }
    }
    if (field.owner().isInput() && (Sorts.isIndex(type) || sort == Sort.LENGTH)) {
      machine.inlets.add(
          new Inlet(machine.index, new Slot.Field(field), value.amount(), scope, false));
    }
    machine.push(value);
  }

  void write(FieldInsnNode insn) {
    Datum value = machine.pop();
    Datum object = insn.getOpcode() == Opcodes.PUTFIELD ? machine.pop() : null;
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
            bound, Scope.ofField(machine.places, object), value, () -> "assigns " + field.name());
      }
    }
    // Any other object that we know of may be this one.
    machine.clobber(field::equals, null);
    Place place = place(field, object == null ? null : object.after(field::equals));
    Sort sort = Sorts.of(field.type());
    if (place != null && sort != null && isFollowed(field)) {
      machine.emit(new Op.Assign(place.variable(sort), value.amount()));
    }
  }

  /** Once the superclass's constructor has returned. */
  void startConstruction() {
    for (Bound bound : toEstablish) {
      FieldInfo field = ((Slot.Field) bound.slot()).field();
      if (!field.isFinal()
          && !bound.isAboutLength()
          && !machine.surroundings.superclassMayLeak(field.owner())) {
        machine.emit(new Op.Assign(ownVariable(field), Linear.ZERO));
      }
    }
  }

  /** A value goes where other code can use it. */
  void escape(Datum value) {
    if (!toEstablish.isEmpty() && machine.isThis(value.place())) {
      requireEstablished("lets the new object escape");
    }
  }

  void finishConstruction() {
    requireEstablished("returns from the constructor");
  }

  private void requireEstablished(String action) {
    for (Bound bound : toEstablish) {
      Scope scope = Scope.ofField(machine.places, Datum.of(Linear.ZERO, 1).at(machine.local(0)));
      Linear value = Linear.of(ownVariable(((Slot.Field) bound.slot()).field()));
      machine.require(bound, scope, Datum.of(value, 1), () -> action);
    }
  }

  private int ownVariable(FieldInfo field) {
    return machine
        .places
        .field(machine.local(0), field)
        .variable(Objects.requireNonNull(Sorts.of(field.type())));
  }

  /** Null where two reads cannot be told to give the same value. */
  private @Nullable Place place(FieldInfo field, @Nullable Datum object) {
    if (field.has(Opcodes.ACC_VOLATILE)) {
      return null;
    }
    if (object == null) {
      return machine.places.root(field);
    }
    return object.place() == null ? null : machine.places.field(object.place(), field);
  }
}
