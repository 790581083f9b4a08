package dev.stubsmith.infer.relations.graph;

import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.relations.bound.Bound;
import dev.stubsmith.infer.relations.bound.BoundTarget;
import dev.stubsmith.infer.relations.bound.FieldPath;
import dev.stubsmith.infer.relations.bound.Premise;
import dev.stubsmith.infer.relations.bound.TrackedTypes;
import dev.stubsmith.linear.IntegerOperator;
import dev.stubsmith.linear.Interval;
import dev.stubsmith.linear.LinearExpression;
import dev.stubsmith.linear.LocationNumbering;
import dev.stubsmith.linear.StorageLocation;
import dev.stubsmith.linear.VariableSort;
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

/**
 * The mutable state of one method's translation: the current instruction, the symbolic operand
 * stack and the block being filled.
 */
final class TranslationState {

  /** Thrown where the code would not verify. */
  static final class MalformedCode extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  final MethodInfo method;
  final TranslationContext context;
  final LocationNumbering places = new LocationNumbering();
  final List<BoundSource> sources = new ArrayList<>();
  private final Function<Object, List<Bound>> bounds;
  List<StackValue> stack = new ArrayList<>();
  BasicBlock block = new BasicBlock(-1);
  int index = -1;

  /** Whether this is a constructor that gives the class's fields their first values. */
  final boolean initialises;

  TranslationState(
      MethodInfo method, TranslationContext context, Function<Object, List<Bound>> bounds) {
    this.method = method;
    this.context = context;
    this.bounds = bounds;
    MethodFlow constructor = method.isConstructor() ? context.flowOf(method) : null;
    this.initialises = constructor != null && !constructor.delegates();
  }

  List<Bound> boundsOn(Object declaration) {
    return bounds.apply(declaration);
  }

  void emit(IntegerOp op) {
    block.ops.add(op);
  }

  /** The result of a void call has size 0, and is not pushed. */
  void push(StackValue value) {
    if (value.size() > 0) {
      stack.add(value);
    }
  }

  /** Pushes the result of an operator. */
  void compute(IntegerOperator operator, LinearExpression left, LinearExpression right, int size) {
    int result = temporary(0, size == 2 ? VariableSort.LONG : VariableSort.INT);
    emit(new IntegerOp.Compute(result, operator, left, right));
    push(StackValue.of(LinearExpression.of(result), size));
  }

  StackValue pop() {
    if (stack.isEmpty()) {
      throw new MalformedCode();
    }
    return stack.remove(stack.size() - 1);
  }

  /** The top values, the deepest first. */
  List<StackValue> pop(int count) {
    StackValue[] values = new StackValue[count];
    for (int i = count - 1; i >= 0; i--) {
      values[i] = pop();
    }
    return Arrays.asList(values);
  }

  StorageLocation local(int slot) {
    return places.root(slot);
  }

  boolean isThis(@Nullable StorageLocation place) {
    return !method.isStatic() && local(0).equals(place);
  }

  int temporary(int position, VariableSort sort) {
    return places.root(new Temporary(index, position)).variable(sort);
  }

  /** The instruction's result, of which only the type is known. */
  StackValue unknown(Type type) {
    VariableSort sort = TrackedTypes.of(type);
    if (sort == null) {
      return StackValue.of(LinearExpression.ZERO, type.getSize());
    }
    int variable = temporary(0, sort);
    emit(new IntegerOp.Forget(variable));
    if (context.isRelational()) {
      // CF does not bound a result or an element by its type.
      learnRange(LinearExpression.of(variable), type);
    }
    return StackValue.of(LinearExpression.of(variable), type.getSize());
  }

  void learnRange(LinearExpression value, Type type) {
    Interval range = Interval.ofNarrowType(type.getSort() < Type.ARRAY ? type.getClassName() : "");
    if (range != null) {
      learn(value.plus(-range.low()), null);
      learn(value.negated().plus(range.high()), null);
    }
  }

  void learn(@Nullable LinearExpression inequality, @Nullable Premise premise) {
    if (inequality != null && !inequality.isConstant()) {
      emit(new IntegerOp.Assumption(inequality, premise));
    }
  }

  /** Assumes an operation's precondition after it, since it did not throw. */
  void learnFromSuccess(@Nullable LinearExpression inequality) {
    if (context.isRelational()) {
      learn(inequality, null);
    }
  }

  /** A null inequality is one whose operands cannot be named here. */
  void require(
      @Nullable LinearExpression inequality, @Nullable Bound bound, Supplier<String> action) {
    require(inequality, bound, IntegerOp.AssertionKind.CHECKED, action);
  }

  void require(
      @Nullable LinearExpression inequality,
      @Nullable Bound bound,
      IntegerOp.AssertionKind kind,
      Supplier<String> action) {
    if (inequality == null || !inequality.isConstant() || inequality.constant() < 0) {
      boolean isOurs =
          bound != null
              && (bound.slot().owner().isInput()
                  || !context.written().on(bound.slot().declaration()).contains(bound));
      emit(
          new IntegerOp.Assertion(
              index,
              inequality == null ? IntegerOp.Assertion.UNNAMED : inequality,
              isOurs ? bound : null,
              kind,
              action));
    }
  }

  /** Asserts a bound of a value. Null satisfies any constant bound on its length. */
  void require(Bound bound, ParameterBindings scope, StackValue subject, Supplier<String> action) {
    require(bound, scope, subject, IntegerOp.AssertionKind.CHECKED, action);
  }

  void require(
      Bound bound,
      ParameterBindings scope,
      StackValue subject,
      IntegerOp.AssertionKind kind,
      Supplier<String> action) {
    if (!subject.isNull() || bound.isRelational() || bound.slot() instanceof BoundTarget.OnReturn) {
      require(bind(bound, scope, subject.amount()), bound, kind, action);
    }
  }

  void assume(Bound bound, ParameterBindings scope, LinearExpression subject) {
    learn(bind(bound, scope, subject), bound);
  }

  private @Nullable LinearExpression bind(
      Bound bound, ParameterBindings scope, LinearExpression subject) {
    BoundTarget slot = bound.slot();
    return bound
        .relation()
        .bind(
            operand ->
                !operand.isSubject()
                    ? value(slot, operand, scope)
                    : slot instanceof BoundTarget.OnReturn exit
                        ? value(slot, exit.value(), scope)
                        : subject);
  }

  private @Nullable LinearExpression value(
      BoundTarget slot, Operand operand, ParameterBindings scope) {
    FieldPath access = context.names().resolve(slot, operand);
    if (access == null) {
      return null;
    }
    if (access.fields().isEmpty()) {
      StackValue root = scope.root(access.root());
      return root == null ? null : root.amount();
    }
    StorageLocation place = scope.place(access);
    if (place == null) {
      return null;
    }
    FieldInfo field = (FieldInfo) place.key();
    LinearExpression value =
        LinearExpression.of(place.variable(Objects.requireNonNull(TrackedTypes.of(field.type()))));
    for (Bound bound : boundsOn(field)) {
      if (!bound.isRelational()
          && !bound.isAboutElements()
          && isEstablished(bound, field, place.parent())) {
        learn(bound.relation().bind(subject -> value), bound);
      }
    }
    return value;
  }

  /** Whether a field's bound may be relied on, which it may not while the object is being built. */
  boolean isEstablished(Bound bound, FieldInfo field, @Nullable StorageLocation object) {
    return !isUnderConstruction(field, object) || (!field.isFinal() && bound.holdsByDefault());
  }

  boolean isUnderConstruction(FieldInfo field, @Nullable StorageLocation object) {
    return initialises && isThis(object) && field.owner().equals(method.owner());
  }

  /** Havocs the changed locations, and drops the stack's access paths through them. */
  void clobber(Predicate<Object> changed, @Nullable Premise premise) {
    emit(new IntegerOp.Clobber(changed, premise));
    stack.replaceAll(value -> value.after(changed));
  }

  /** Sets a local, after saving the values on the stack that are made of its old one. */
  void store(int slot, VariableSort sort, LinearExpression value) {
    int variable = local(slot).variable(sort);
    for (int depth = 0; depth < stack.size(); depth++) {
      StackValue old = stack.get(depth);
      if (old.amount().mentions(variable)) {
        int saved = temporary(1 + depth, old.size() == 2 ? VariableSort.LONG : VariableSort.INT);
        emit(new IntegerOp.Assign(saved, old.amount()));
        stack.set(
            depth, new StackValue(LinearExpression.of(saved), old.place(), old.size(), false));
      }
    }
    if (sort == VariableSort.LENGTH) {
      Object key = local(slot).key();
      emit(new IntegerOp.Repoint(key));
      stack.replaceAll(old -> old.after(key::equals));
    }
    emit(new IntegerOp.Assign(variable, value));
  }
}
