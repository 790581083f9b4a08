package dev.stubsmith.infer.relations.graph;

import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.relations.bound.Access;
import dev.stubsmith.infer.relations.bound.Bound;
import dev.stubsmith.infer.relations.bound.Premise;
import dev.stubsmith.infer.relations.bound.Slot;
import dev.stubsmith.infer.relations.bound.Sorts;
import dev.stubsmith.linear.Linear;
import dev.stubsmith.linear.Place;
import dev.stubsmith.linear.Places;
import dev.stubsmith.linear.Range;
import dev.stubsmith.linear.Sort;
import dev.stubsmith.linear.index.Operand;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/** The state of a translation: the instruction, the operand stack and the block being filled. */
final class Machine {
  /** A value made by an instruction; each run of the instruction overwrites it. */
  private record Temporary(int index, int position) {}

  /** Thrown where the code would not verify. */
  static final class Malformed extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  final MethodInfo method;
  final Surroundings surroundings;
  final Places places = new Places();
  final List<Inlet> inlets = new ArrayList<>();
  private final Function<Object, List<Bound>> bounds;
  List<Datum> stack = new ArrayList<>();
  Block block = new Block(-1);
  int index = -1;

  /** Whether this is a constructor that gives the class's fields their first values. */
  final boolean initialises;

  Machine(MethodInfo method, Surroundings surroundings, Function<Object, List<Bound>> bounds) {
    this.method = method;
    this.surroundings = surroundings;
    this.bounds = bounds;
    this.initialises = method.isConstructor() && !Constructors.delegates(method);
  }

  List<Bound> boundsOn(Object declaration) {
    return bounds.apply(declaration);
  }

  void emit(Op op) {
    block.ops.add(op);
  }

  void push(Datum value) {
    stack.add(value);
  }

  Datum pop() {
    if (stack.isEmpty()) {
      throw new Malformed();
    }
    return stack.remove(stack.size() - 1);
  }

  /** The top values, the deepest first. */
  List<Datum> pop(int count) {
    Datum[] values = new Datum[count];
    for (int i = count - 1; i >= 0; i--) {
      values[i] = pop();
    }
    return Arrays.asList(values);
  }

  Place local(int slot) {
    return places.root(slot);
  }

  boolean isThis(@Nullable Place place) {
    return !method.isStatic() && local(0).equals(place);
  }

  int temporary(int position, Sort sort) {
    return places.root(new Temporary(index, position)).variable(sort);
  }

  /** The instruction's result, of which only the type is known. */
  Datum unknown(Type type) {
    Sort sort = Sorts.of(type);
    if (sort == null) {
      return Datum.of(Linear.ZERO, type.getSize());
    }
    int variable = temporary(0, sort);
    emit(new Op.Forget(variable));
    learnRange(Linear.of(variable), type);
    return Datum.of(Linear.of(variable), type.getSize());
  }

  void learnRange(Linear value, Type type) {
    Range range =
        switch (type.getSort()) {
          case Type.BYTE -> Range.BYTE;
          case Type.SHORT -> Range.SHORT;
          case Type.CHAR -> Range.CHAR;
          default -> null;
        };
    if (range != null) {
      learn(value.plus(-range.low()), null);
      learn(value.negated().plus(range.high()), null);
    }
  }

  void learn(@Nullable Linear inequality, @Nullable Premise premise) {
    if (inequality != null && !inequality.isConstant()) {
      emit(new Op.Learn(inequality, premise));
    }
  }

  /** What an operation shows by not throwing. */
  void learnFromSuccess(@Nullable Linear inequality) {
    if (surroundings.learnsFromSuccess()) {
      learn(inequality, null);
    }
  }

  /** A null inequality is one whose operands cannot be named here. */
  void require(@Nullable Linear inequality, @Nullable Bound bound, Supplier<String> action) {
    if (inequality == null || !inequality.isConstant() || inequality.constant() < 0) {
      boolean ofInputs = bound != null && bound.slot().owner().isInput();
      emit(
          new Op.Goal(
              index,
              inequality == null ? Op.Goal.UNNAMED : inequality,
              ofInputs ? bound : null,
              action));
    }
  }

  /** Demands a bound of a value. Null has whatever length is wanted. */
  void require(Bound bound, Scope scope, Datum subject, Supplier<String> action) {
    if (!subject.isNull() || bound.isRelational()) {
      require(bind(bound, scope, subject.amount()), bound, action);
    }
  }

  void assume(Bound bound, Scope scope, Linear subject) {
    learn(bind(bound, scope, subject), bound);
  }

  private @Nullable Linear bind(Bound bound, Scope scope, Linear subject) {
    Slot slot = bound.slot();
    return bound
        .relation()
        .bind(
            operand ->
                !operand.isSubject()
                    ? value(slot, operand, scope)
                    : slot instanceof Slot.Exit exit ? value(slot, exit.value(), scope) : subject);
  }

  private @Nullable Linear value(Slot slot, Operand operand, Scope scope) {
    Access access = surroundings.names().resolve(slot, operand);
    if (access == null) {
      return null;
    }
    if (access.fields().isEmpty()) {
      Datum root = scope.root(access.root());
      return root == null ? null : root.amount();
    }
    Place place = scope.place(access);
    if (place == null) {
      return null;
    }
    FieldInfo field = (FieldInfo) place.key();
    Linear value = Linear.of(place.variable(Objects.requireNonNull(Sorts.of(field.type()))));
    for (Bound bound : boundsOn(field)) {
      if (!bound.isRelational() && isEstablished(bound, field, place.parent())) {
        learn(bound.relation().bind(subject -> value), bound);
      }
    }
    return value;
  }

  /** Whether a field's bound may be relied on, which it may not while the object is being built. */
  boolean isEstablished(Bound bound, FieldInfo field, @Nullable Place object) {
    return !isUnderConstruction(field, object) || (!field.isFinal() && bound.holdsByDefault());
  }

  boolean isUnderConstruction(FieldInfo field, @Nullable Place object) {
    return initialises && isThis(object) && field.owner().equals(method.owner());
  }

  /** Notes a change that may leave the references on the stack without their places. */
  void clobber(Predicate<Object> changed, @Nullable Premise premise) {
    emit(new Op.Clobber(changed, premise));
    stack.replaceAll(value -> value.after(changed));
  }

  /** Sets a local, after saving the values on the stack that are made of its old one. */
  void store(int slot, Sort sort, Linear value) {
    int variable = local(slot).variable(sort);
    for (int depth = 0; depth < stack.size(); depth++) {
      Datum old = stack.get(depth);
      if (old.amount().mentions(variable)) {
        int saved = temporary(1 + depth, old.size() == 2 ? Sort.LONG : Sort.INT);
        emit(new Op.Assign(saved, old.amount()));
        stack.set(depth, new Datum(Linear.of(saved), old.place(), old.size(), false));
      }
    }
    if (sort == Sort.LENGTH) {
      Object key = local(slot).key();
      emit(new Op.Repoint(key));
      stack.replaceAll(old -> old.after(key::equals));
    }
    emit(new Op.Assign(variable, value));
  }
}
