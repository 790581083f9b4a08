package dev.stubsmith.infer.relations.graph;

import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.LambdaInsn;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.relations.bound.Bound;
import dev.stubsmith.infer.relations.bound.BoundTarget;
import dev.stubsmith.infer.relations.bound.BoundTarget.ParameterValue;
import dev.stubsmith.infer.relations.bound.BoundTarget.ReturnCondition;
import dev.stubsmith.infer.relations.bound.Premise;
import dev.stubsmith.infer.relations.bound.TrackedTypes;
import dev.stubsmith.linear.LinearExpression;
import dev.stubsmith.linear.index.KnownCall;
import dev.stubsmith.linear.index.KnownMethod;
import dev.stubsmith.linear.index.Relation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * Translates a call modularly: asserts the callee's preconditions, havocs the fields that it may
 * write, and assumes its postconditions.
 */
final class CallTranslator {
  /** Emits a call's conditional postconditions, on the branch for one boolean result. */
  interface CallResult {
    void learn(boolean result);
  }

  private final TranslationState state;
  private final FieldTranslator fields;

  CallTranslator(TranslationState state, FieldTranslator fields) {
    this.state = state;
    this.fields = fields;
  }

  void dynamic(InvokeDynamicInsnNode insn) {
    Type[] types = Type.getArgumentTypes(insn.desc);
    state.pop(types.length).forEach(fields::escape);
    // Concatenation runs no other code, unless it has to call toString.
    boolean harmless =
        insn instanceof LambdaInsn
            || (insn.bsm.getOwner().equals("java/lang/invoke/StringConcatFactory")
                && Arrays.stream(types)
                    .allMatch(type -> type.getSort() < Type.ARRAY || TrackedTypes.isString(type)));
    if (!harmless) {
      state.clobber(IntegerOp.Clobber::isMutableField, null);
    }
    state.push(state.unknown(Type.getReturnType(insn.desc)));
  }

  /**
   * Leaves the result on the stack, and returns null; or returns a callback, if the caller must
   * branch on the result.
   */
  @Nullable CallResult call(MethodInsnNode insn) {
    boolean hasReceiver = insn.getOpcode() != Opcodes.INVOKESTATIC;
    List<StackValue> arguments =
        state.pop(Type.getArgumentCount(insn.desc) + (hasReceiver ? 1 : 0));
    boolean initialisesThis = insn.name.equals("<init>") && state.isThis(arguments.get(0).place());
    arguments.subList(initialisesThis ? 1 : 0, arguments.size()).forEach(fields::escape);
    MethodInfo callee = state.context.callee(insn);
    if (callee == null) {
      state.clobber(IntegerOp.Clobber::isMutableField, null);
      state.push(state.unknown(Type.getReturnType(insn.desc)));
      return null;
    }
    KnownMethod known = state.context.known(insn, callee);
    ParameterBindings before = ParameterBindings.ofMethod(state.places, callee, arguments);
    List<Bound> bounds =
        known != null && !callee.owner().isInput() ? List.of() : state.boundsOn(callee);
    for (Bound bound : bounds) {
      if (bound.slot() instanceof ParameterValue parameter) {
        StackValue argument = arguments.get(callee.argumentOf(parameter.number()));
        state.require(bound, before, argument, () -> "calls " + callee + ", which needs " + bound);
      }
    }
    if (known != null) {
      List<LinearExpression> operands =
          new ArrayList<>(hasReceiver ? List.of() : List.of(LinearExpression.ZERO));
      arguments.forEach(argument -> operands.add(argument.amount()));
      return callKnown(Type.getReturnType(insn.desc), callee, new KnownCall(known, operands));
    }
    stopIfNoReturn(insn, callee, arguments);
    Predicate<Object> changed =
        key ->
            key instanceof FieldInfo field
                && !field.isFinal()
                && state.context.effects().mayWrite(insn, field);
    state.clobber(changed, new Premise.FieldUnchanged(callee));
    if (initialisesThis) {
      state.clobber(key -> key instanceof FieldInfo field && !field.isStatic(), null);
      fields.startConstruction();
    }
    List<StackValue> afterwards = new ArrayList<>(arguments);
    afterwards.replaceAll(argument -> argument.after(changed));
    return returnFrom(
        insn, callee, bounds, ParameterBindings.ofMethod(state.places, callee, afterwards));
  }

  private void stopIfNoReturn(MethodInsnNode insn, MethodInfo callee, List<StackValue> arguments) {
    boolean returns = state.context.exits().mayReturn(insn);
    if (insn.desc.indexOf('Z') >= 0) {
      List<Type> types = callee.argumentTypes();
      for (int i = 0; i < types.size(); i++) {
        LinearExpression value = arguments.get(i).amount();
        if (types.get(i).getSort() == Type.BOOLEAN && value.isConstant()) {
          returns &= state.context.exits().mayReturn(insn, i, value.constant() != 0);
        }
      }
    }
    if (!returns) {
      state.emit(new IntegerOp.Stop(new Premise.NeverReturns(callee)));
    }
  }

  private @Nullable CallResult returnFrom(
      MethodInsnNode insn, MethodInfo callee, List<Bound> bounds, ParameterBindings scope) {
    Type type = Type.getReturnType(insn.desc);
    StackValue result = state.unknown(type);
    boolean conditional = false;
    for (Bound bound : bounds) {
      if (bound.slot() instanceof BoundTarget.OnReturn exit
          && exit.when() != ReturnCondition.ALWAYS) {
        conditional = true;
      } else if (!(bound.slot() instanceof ParameterValue)) {
        state.assume(bound, scope, result.amount());
      }
    }
    boolean checks =
        type.getSort() == Type.BOOLEAN || (type.getSort() == Type.VOID && !callee.isConstructor());
    if (callee.owner().isInput() && (checks || TrackedTypes.isIndexOrSequence(type))) {
      state.sources.add(
          new BoundSource(
              state.index, new BoundTarget.ResultValue(callee), result.amount(), scope, checks));
    }
    if (conditional) {
      return truth -> {
        for (Bound bound : bounds) {
          if (bound.slot() instanceof BoundTarget.OnReturn exit
              && exit.when() == ReturnCondition.of(truth)) {
            state.assume(bound, scope, LinearExpression.ZERO);
          }
        }
      };
    }
    state.push(result);
    return null;
  }

  private @Nullable CallResult callKnown(Type type, MethodInfo callee, KnownCall call) {
    KnownMethod known = call.method();
    if (known.operator() != null) {
      state.compute(known.operator(), call.left(), call.right(), type.getSize());
      return null;
    }
    for (Relation need : known.needs()) {
      state.require(
          call.bind(need), null, () -> "calls " + callee + ", which needs " + need.describe(""));
    }
    known.needs().forEach(need -> state.learnFromSuccess(call.bind(need)));
    if (known.isConditional()) {
      return truth -> call.postconditions(truth).forEach(fact -> state.learn(fact, null));
    }
    StackValue result = state.unknown(type);
    call.postconditions(result.amount()).forEach(fact -> state.learn(fact, null));
    state.push(result);
    return null;
  }
}
