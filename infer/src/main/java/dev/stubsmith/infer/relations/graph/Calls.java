package dev.stubsmith.infer.relations.graph;

import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.LambdaInsn;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.relations.bound.Bound;
import dev.stubsmith.infer.relations.bound.Premise;
import dev.stubsmith.infer.relations.bound.Slot;
import dev.stubsmith.infer.relations.bound.Sorts;
import dev.stubsmith.linear.Linear;
import dev.stubsmith.linear.Sort;
import dev.stubsmith.linear.index.KnownMethod;
import dev.stubsmith.linear.index.Operand;
import dev.stubsmith.linear.index.Relation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/** Translates calls: what the callee demands, what it may change, and what it promises. */
final class Calls {
  /** What a boolean result tells, for the translator to emit on each of the two paths. */
  interface Outcome {
    void learn(boolean result);
  }

  private final Machine machine;
  private final FieldAccesses fields;

  Calls(Machine machine, FieldAccesses fields) {
    this.machine = machine;
    this.fields = fields;
  }

  void dynamic(InvokeDynamicInsnNode insn) {
    Type[] types = Type.getArgumentTypes(insn.desc);
    machine.pop(types.length).forEach(fields::escape);
    // Concatenation runs no other code, unless it has to call toString.
    boolean harmless =
        insn instanceof LambdaInsn
            || (insn.bsm.getOwner().equals("java/lang/invoke/StringConcatFactory")
                && Arrays.stream(types)
                    .allMatch(type -> type.getSort() < Type.ARRAY || Sorts.isString(type)));
    if (!harmless) {
      machine.clobber(Op.Clobber::isMutableField, null);
    }
    pushUnknown(insn.desc);
  }

  /** Leaves the result on the stack, unless it returns an outcome. */
  @Nullable Outcome call(MethodInsnNode insn) {
    boolean hasReceiver = insn.getOpcode() != Opcodes.INVOKESTATIC;
    List<Datum> arguments = machine.pop(Type.getArgumentCount(insn.desc) + (hasReceiver ? 1 : 0));
    boolean initialisesThis =
        insn.name.equals("<init>") && machine.isThis(arguments.get(0).place());
    arguments.subList(initialisesThis ? 1 : 0, arguments.size()).forEach(fields::escape);
    MethodInfo callee = machine.surroundings.callee(insn);
    if (callee == null) {
      machine.clobber(Op.Clobber::isMutableField, null);
      pushUnknown(insn.desc);
      return null;
    }
    KnownMethod known = machine.surroundings.known(insn, callee);
    Scope before = Scope.ofMethod(machine.places, callee, arguments);
    List<Bound> bounds =
        known != null && !callee.owner().isInput() ? List.of() : machine.boundsOn(callee);
    for (Bound bound : bounds) {
      if (bound.slot() instanceof Slot.Parameter parameter) {
        Datum argument = arguments.get(callee.argumentOf(parameter.number()));
        machine.require(
            bound, before, argument, () -> "calls " + callee + ", which needs " + bound);
      }
    }
    if (known != null) {
      return callKnown(insn, callee, known, before);
    }
    stopIfNoReturn(insn, callee, arguments);
    Predicate<Object> changed =
        key ->
            key instanceof FieldInfo field
                && !field.isFinal()
                && machine.surroundings.effects().mayWrite(insn, field);
    machine.clobber(changed, new Premise.Spares(callee));
    if (initialisesThis) {
      machine.clobber(key -> key instanceof FieldInfo field && !field.isStatic(), null);
      fields.startConstruction();
    }
    List<Datum> afterwards = new ArrayList<>(arguments);
    afterwards.replaceAll(argument -> argument.after(changed));
    return returnFrom(insn, callee, bounds, Scope.ofMethod(machine.places, callee, afterwards));
  }

  private void stopIfNoReturn(MethodInsnNode insn, MethodInfo callee, List<Datum> arguments) {
    boolean returns = machine.surroundings.exits().mayReturn(insn);
    if (insn.desc.indexOf('Z') >= 0) {
      List<Type> types = callee.argumentTypes();
      for (int i = 0; i < types.size(); i++) {
        Linear value = arguments.get(i).amount();
        if (types.get(i).getSort() == Type.BOOLEAN && value.isConstant()) {
          returns &= machine.surroundings.exits().mayReturn(insn, i, value.constant() != 0);
        }
      }
    }
    if (!returns) {
      machine.emit(new Op.Stop(new Premise.Stops(callee)));
    }
  }

  private @Nullable Outcome returnFrom(
      MethodInsnNode insn, MethodInfo callee, List<Bound> bounds, Scope scope) {
    Type type = Type.getReturnType(insn.desc);
    Datum result = machine.unknown(type);
    boolean conditional = false;
    for (Bound bound : bounds) {
      if (bound.slot() instanceof Slot.Exit exit && exit.when() != Slot.When.ALWAYS) {
        conditional = true;
      } else if (!(bound.slot() instanceof Slot.Parameter)) {
        machine.assume(bound, scope, result.amount());
      }
    }
    boolean checks =
        type.getSort() == Type.BOOLEAN || (type.getSort() == Type.VOID && !callee.isConstructor());
    if (callee.owner().isInput() && (checks || Sorts.isIndex(type) || Sorts.isSequence(type))) {
      machine.inlets.add(
          new Inlet(machine.index, new Slot.Result(callee), result.amount(), scope, checks));
    }
    if (conditional) {
      return truth -> {
        for (Bound bound : bounds) {
          if (bound.slot() instanceof Slot.Exit exit
              && exit.when() == (truth ? Slot.When.IF_TRUE : Slot.When.IF_FALSE)) {
            machine.assume(bound, scope, Linear.ZERO);
          }
        }
      };
    }
    if (type.getSort() != Type.VOID) {
      machine.push(result);
    }
    return null;
  }

  private @Nullable Outcome callKnown(
      MethodInsnNode insn, MethodInfo callee, KnownMethod known, Scope scope) {
    Type type = Type.getReturnType(insn.desc);
    if (known.operator() != null) {
      int result = machine.temporary(0, type.getSize() == 2 ? Sort.LONG : Sort.INT);
      Linear left = Objects.requireNonNull(scope.root(1)).amount();
      Datum right = scope.root(2);
      machine.emit(
          new Op.Compute(
              result, known.operator(), left, right == null ? Linear.ZERO : right.amount()));
      machine.push(Datum.of(Linear.of(result), type.getSize()));
      return null;
    }
    for (Relation need : known.needs()) {
      machine.require(
          bind(need, scope, Linear.ZERO),
          null,
          () -> "calls " + callee + ", which needs " + need.describe(""));
    }
    known.needs().forEach(need -> machine.learnFromSuccess(bind(need, scope, Linear.ZERO)));
    if (!known.ifTrue().isEmpty()) {
      return truth ->
          (truth ? known.ifTrue() : known.ifFalse())
              .forEach(fact -> machine.learn(bind(fact, scope, Linear.ZERO), null));
    }
    Datum result = machine.unknown(type);
    known.ensures().forEach(fact -> machine.learn(bind(fact, scope, result.amount()), null));
    if (type.getSort() != Type.VOID) {
      machine.push(result);
    }
    return null;
  }

  private static @Nullable Linear bind(Relation relation, Scope scope, Linear result) {
    return relation.bind(operand -> operand.isSubject() ? result : argument(operand, scope));
  }

  private static Linear argument(Operand operand, Scope scope) {
    return Objects.requireNonNull(scope.root(operand.parameter())).amount();
  }

  private void pushUnknown(String descriptor) {
    Type type = Type.getReturnType(descriptor);
    if (type.getSort() != Type.VOID) {
      machine.push(machine.unknown(type));
    }
  }
}
