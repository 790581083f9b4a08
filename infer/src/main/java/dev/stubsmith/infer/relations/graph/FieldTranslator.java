package dev.stubsmith.infer.relations.graph;

import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.relations.bound.Bound;
import dev.stubsmith.infer.relations.bound.BoundTarget.FieldValue;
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
 * Translates field accesses, treating a field's bounds as object invariants: assumed at reads and
 * asserted at writes. A bound that the default value breaks is also asserted wherever a constructor
 * returns or lets {@code this} escape.
 */
final class FieldTranslator {
  private final TranslationState state;
  private final List<Bound> toEstablish = new ArrayList<>();

  FieldTranslator(TranslationState state) {
    this.state = state;
    for (FieldInfo field :
        state.initialises ? state.method.owner().fields() : List.<FieldInfo>of()) {
      for (Bound bound :
          isFollowed(field) && !field.isStatic() ? state.boundsOn(field) : List.<Bound>of()) {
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
    StackValue object = insn.getOpcode() == Opcodes.GETFIELD ? state.pop() : null;
    FieldInfo field = state.context.field(insn);
    Type type = Type.getType(insn.desc);
    StorageLocation place = field == null ? null : place(field, object);
    VariableSort sort = TrackedTypes.of(type);
    if (field == null || sort == null || !isFollowed(field)) {
      state.push(state.unknown(type).at(sort == VariableSort.LENGTH ? place : null));
      return;
    }
    StackValue value;
    if (place == null) {
      value = state.unknown(type);
    } else {
      int copy = state.temporary(0, sort);
      state.emit(new IntegerOp.Assign(copy, LinearExpression.of(place.variable(sort))));
      value = StackValue.of(LinearExpression.of(copy), type.getSize());
      state.learnRange(value.amount(), type);
    }
    ParameterBindings scope = ParameterBindings.ofField(state.places, object);
    for (Bound bound : state.boundsOn(field)) {
      if (state.isEstablished(bound, field, object == null ? null : object.place())) {
        state.assume(bound, scope, value.amount());
      }
    }
    if (field.owner().isInput() && (TrackedTypes.isIndex(type) || sort == VariableSort.LENGTH)) {
      state.sources.add(
          new BoundSource(state.index, new FieldValue(field), value.amount(), scope, false));
    }
    state.push(value);
  }

  void write(FieldInsnNode insn) {
    StackValue value = state.pop();
    StackValue object = insn.getOpcode() == Opcodes.PUTFIELD ? state.pop() : null;
    escape(value);
    FieldInfo field = state.context.field(insn);
    if (field == null) {
      state.clobber(key -> key instanceof FieldInfo other && other.name().equals(insn.name), null);
      return;
    }
    boolean first =
        field.isFinal() && state.isUnderConstruction(field, object == null ? null : object.place());
    for (Bound bound : isFollowed(field) ? state.boundsOn(field) : List.<Bound>of()) {
      if (!first || bound.holdsByDefault()) {
        state.require(
            bound,
            ParameterBindings.ofField(state.places, object),
            value,
            () -> "assigns " + field.name());
      }
    }
    // Any other object that we know of may be this one.
    state.clobber(field::equals, null);
    StorageLocation place = place(field, object == null ? null : object.after(field::equals));
    VariableSort sort = TrackedTypes.of(field.type());
    if (place != null && sort != null && isFollowed(field)) {
      state.emit(new IntegerOp.Assign(place.variable(sort), value.amount()));
    }
  }

  /** Gives fields their default values, once the superclass's constructor has returned. */
  void startConstruction() {
    for (Bound bound : toEstablish) {
      FieldInfo field = ((FieldValue) bound.slot()).field();
      if (!field.isFinal()
          && !bound.isAboutLength()
          && !state.context.superclassMayLeak(field.owner())) {
        state.emit(new IntegerOp.Assign(ownVariable(field), LinearExpression.ZERO));
      }
    }
  }

  /** Asserts the invariants if the escaping value is the object under construction. */
  void escape(StackValue value) {
    if (!toEstablish.isEmpty() && state.isThis(value.place())) {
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
              state.places, StackValue.of(LinearExpression.ZERO, 1).at(state.local(0)));
      LinearExpression value =
          LinearExpression.of(ownVariable(((FieldValue) bound.slot()).field()));
      state.require(bound, scope, StackValue.of(value, 1), () -> action);
    }
  }

  private int ownVariable(FieldInfo field) {
    return state
        .places
        .field(state.local(0), field)
        .variable(Objects.requireNonNull(TrackedTypes.of(field.type())));
  }

  /** A field's access path; null if it is volatile or its object has no path. */
  private @Nullable StorageLocation place(FieldInfo field, @Nullable StackValue object) {
    if (field.has(Opcodes.ACC_VOLATILE)) {
      return null;
    }
    if (object == null) {
      return state.places.root(field);
    }
    return object.place() == null ? null : state.places.field(object.place(), field);
  }
}
