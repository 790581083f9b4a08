package dev.stubsmith.infer.relations.graph;

import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.relations.bound.Bound;
import dev.stubsmith.infer.relations.bound.BoundTarget.FieldValue;
import dev.stubsmith.infer.relations.bound.TrackedTypes;
import dev.stubsmith.linear.LinearExpression;
import dev.stubsmith.linear.StorageLocation;
import dev.stubsmith.linear.VariableSort;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;

/**
 * Translates field accesses, treating a field's bounds as object invariants: assumed at reads and
 * asserted at writes. A bound that the default value breaks is also asserted wherever a constructor
 * returns or lets {@code this} escape.
 */
final class FieldTranslator {
  private final TranslationState state;
  private final List<Bound> toEstablish = new ArrayList<>();

  /** The fields whose default value an invariant depends on. */
  private final Set<FieldInfo> zeroed = new LinkedHashSet<>();

  private final BrokenInvariants broken;

  FieldTranslator(TranslationState state) {
    this.state = state;
    broken =
        new BrokenInvariants(
            state,
            field ->
                Stream.concat(
                        (isFollowed(field) ? state.boundsOn(field) : List.<Bound>of())
                            .stream().filter(Bound::isRelational),
                        mentioning(field).stream())
                    .toList());
    for (FieldInfo field :
        state.initialises ? state.method.owner().fields() : List.<FieldInfo>of()) {
      for (Bound bound :
          isFollowed(field) && !field.isStatic() ? state.boundsOn(field) : List.<Bound>of()) {
        if (isProvedAtTheEnd(bound)) {
          toEstablish.add(bound);
        }
        List<FieldInfo> others = state.context.names().mutableFields(bound);
        if (toEstablish.contains(bound) || !others.isEmpty()) {
          zeroed.add(field);
          zeroed.addAll(others);
        }
      }
    }
  }

  /** Whether this constructor proves an invariant where it returns or lets the object escape. */
  private boolean isProvedAtTheEnd(Bound bound) {
    if (!bound.holdsByDefault()) {
      return !bound.isAboutElements();
    }
    // A final field may be assigned before the one that it is compared with.
    return bound.isRelational()
        && ((FieldValue) bound.slot()).field().isFinal()
        && state.context.isRelational()
        && !state.context.mayLeak(state.method);
  }

  private static boolean isFollowed(FieldInfo field) {
    return TrackedTypes.isIntegral(field.type()) || TrackedTypes.isSequence(field.type());
  }

  /**
   * Asserts the invariants that other code could see from here on, and assumes those about to
   * lapse.
   */
  void beforeInstruction() {
    if (broken.isEmpty()) {
      return;
    }
    broken
        .due()
        .forEach(
            bound ->
                state.require(
                    bound, ownScope(), ownValue(bound), () -> "goes on after an assignment"));
    broken
        .lastTrueBefore()
        .forEach(bound -> state.assume(bound, ownScope(), ownValue(bound).amount()));
  }

  void afterInstruction() {
    if (broken.isEmpty()) {
      return;
    }
    broken
        .lastTrueAfter()
        .forEach(bound -> state.assume(bound, ownScope(), ownValue(bound).amount()));
  }

  private ParameterBindings ownScope() {
    return ParameterBindings.ofField(
        state.places, StackValue.of(LinearExpression.ZERO, 1).at(state.local(0)));
  }

  private StackValue ownValue(Bound bound) {
    return StackValue.of(LinearExpression.of(ownVariable(((FieldValue) bound.slot()).field())), 1);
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
      if (bound.isAboutElements() || broken.mayBeFalse(bound)) {
        continue;
      }
      if (state.isEstablished(bound, field, object == null ? null : object.place())) {
        state.assume(bound, scope, value.amount());
      } else {
        // A checker believes the bound here too.
        state.require(bound, scope, value, () -> "reads " + field.name() + " of the new object");
      }
    }
    if (field.owner().isInput() && (TrackedTypes.isIndex(type) || sort == VariableSort.LENGTH)) {
      state.sources.add(
          new BoundSource(state.index, new FieldValue(field), value.amount(), scope, false));
    }
    state.push(sort == VariableSort.LENGTH ? value.at(place) : value);
  }

  /** Assumes the bounds on the elements of an array that comes straight from a field. */
  void readElement(StackValue array, StackValue element) {
    if (array.place() != null
        && array.place().key() instanceof FieldInfo field
        && state.context.privateArrays().confined().containsKey(field)) {
      ParameterBindings scope = ParameterBindings.ofField(state.places, null);
      state.boundsOn(field).stream()
          .filter(Bound::isAboutElements)
          .forEach(bound -> state.assume(bound, scope, element.amount()));
      state.sources.add(
          new BoundSource(state.index, new FieldValue(field), element.amount(), scope, false));
    }
  }

  /** Asserts the bounds on an array's elements, if the instruction sets one of a known array. */
  void writeElement(AbstractInsnNode insn, StackValue value) {
    FieldInfo field = state.context.privateArrays().writtenBy(insn);
    for (Bound bound : field == null ? List.<Bound>of() : state.boundsOn(field)) {
      if (bound.isAboutElements()) {
        state.require(
            bound,
            ParameterBindings.ofField(state.places, null),
            value,
            () -> "sets an element of " + bound.slot().subject());
      }
    }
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
    boolean isNew = state.isUnderConstruction(field, object == null ? null : object.place());
    // Until the new object can be seen, only the constructor's own reads need the invariants.
    boolean deferred =
        isNew
            && state.context.isRelational()
            && (field.isFinal() || !state.context.mayLeak(state.method));
    ParameterBindings scope = ParameterBindings.ofField(state.places, object);
    for (Bound bound : isFollowed(field) ? state.boundsOn(field) : List.<Bound>of()) {
      // CF checks a constant bound at each assignment in any case.
      boolean checked =
          !deferred || !toEstablish.contains(bound) || !(field.isFinal() || bound.isRelational());
      if (checked && !bound.isAboutElements()) {
        state.require(
            bound,
            scope,
            value,
            broken.isBrokenHere(bound)
                ? IntegerOp.AssertionKind.REASSIGNMENT
                : IntegerOp.AssertionKind.CHECKED,
            () -> "assigns " + field.name());
      }
    }
    List<Bound> dependent = mentioning(field);
    dependent.removeIf(
        bound -> (deferred && !bound.holdsByDefault()) || broken.isBrokenHere(bound));
    for (Bound bound : isNew ? List.<Bound>of() : dependent) {
      StackValue subject = subjectOf(bound, object);
      if (subject != null) {
        state.assume(bound, scope, subject.amount());
      }
    }
    // Any other object that we know of may be this one.
    state.clobber(field::equals, null);
    StorageLocation place = place(field, object == null ? null : object.after(field::equals));
    VariableSort sort = TrackedTypes.of(field.type());
    if (place != null && sort != null && isFollowed(field)) {
      state.emit(new IntegerOp.Assign(place.variable(sort), value.amount()));
    }
    for (Bound bound : dependent) {
      StackValue subject = place == null ? null : subjectOf(bound, object);
      if (subject == null) {
        state.require(null, bound, () -> "assigns " + field.name());
      } else {
        state.require(bound, scope, subject, () -> "assigns " + field.name());
      }
    }
  }

  /**
   * The invariants of the same object's other fields that an assignment to this one could break.
   */
  private List<Bound> mentioning(FieldInfo field) {
    List<Bound> bounds = new ArrayList<>(0);
    for (FieldInfo other :
        field.isFinal() || field.isStatic() || !isFollowed(field)
            ? List.<FieldInfo>of()
            : field.owner().fields()) {
      for (Bound bound : isFollowed(other) ? state.boundsOn(other) : List.<Bound>of()) {
        if (bound.isRelational() && state.context.names().mutableFields(bound).contains(field)) {
          bounds.add(bound);
        }
      }
    }
    return bounds;
  }

  /** The present value of an invariant's field; null if the object has no path. */
  private @Nullable StackValue subjectOf(Bound bound, @Nullable StackValue object) {
    FieldInfo field = ((FieldValue) bound.slot()).field();
    StorageLocation place = place(field, object);
    return place == null
        ? null
        : StackValue.of(
            LinearExpression.of(
                place.variable(Objects.requireNonNull(TrackedTypes.of(field.type())))),
            1);
  }

  /** Gives fields their default values, once the superclass's constructor has returned. */
  void startConstruction() {
    for (FieldInfo field : zeroed) {
      if (!field.isFinal()
          && TrackedTypes.isIntegral(field.type())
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
      state.require(bound, ownScope(), ownValue(bound), () -> action);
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
