package dev.stubsmith.infer.relations.graph;

import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.LambdaInsn;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.relations.bound.Bound;
import dev.stubsmith.infer.relations.bound.BoundTarget;
import dev.stubsmith.infer.relations.bound.BoundTarget.ParameterValue;
import dev.stubsmith.infer.relations.bound.BoundTarget.ReturnCondition;
import dev.stubsmith.infer.relations.bound.DeclaredBounds;
import dev.stubsmith.infer.relations.bound.LambdaCaptures;
import dev.stubsmith.infer.relations.bound.Premise;
import dev.stubsmith.infer.relations.bound.TrackedTypes;
import dev.stubsmith.linear.LinearExpression;
import dev.stubsmith.linear.StorageLocation;
import dev.stubsmith.linear.index.GhostField;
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
    List<StackValue> arguments = state.pop(types.length);
    arguments.forEach(fields::escape);
    MethodInfo body =
        insn instanceof LambdaInsn creation
            ? LambdaCaptures.bodyOf(creation, state.method.owner())
            : null;
    if (body != null && !arguments.isEmpty()) {
      capture(arguments, List.of(body));
      ParameterBindings scope = ParameterBindings.ofMethod(state.places, body, arguments);
      for (Bound bound : state.boundsOn(body)) {
        if (bound.slot() instanceof ParameterValue parameter
            && body.argumentOf(parameter.number()) < arguments.size()) {
          state.require(
              bound,
              scope,
              arguments.get(body.argumentOf(parameter.number())),
              () -> "makes a lambda, which needs " + bound);
        }
      }
    }
    // Concatenation runs no other code, unless it has to call toString.
    boolean harmless =
        insn instanceof LambdaInsn
            || (insn.bsm.getOwner().equals("java/lang/invoke/StringConcatFactory")
                && Arrays.stream(types)
                    .allMatch(type -> type.getSort() < Type.ARRAY || TrackedTypes.isString(type)));
    if (!harmless) {
      state.clobber(IntegerOp.Clobber.UNKNOWN_CODE, null);
    }
    state.push(state.unknown(Type.getReturnType(insn.desc)));
  }

  private void capture(List<StackValue> values, List<MethodInfo> bodies) {
    state.emit(new IntegerOp.Capture(values.stream().map(StackValue::amount).toList(), bodies));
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
      state.clobber(IntegerOp.Clobber.UNKNOWN_CODE, null);
      state.push(state.unknown(Type.getReturnType(insn.desc)));
      return null;
    }
    if (callee.isConstructor()
        && callee.owner().isInput()
        && callee.owner().canonicalName() == null) {
      capture(arguments, state.context.deferred().methodsWithin(callee.owner()));
    }
    if (!arguments.isEmpty()) {
      fields.writeElement(insn, arguments.get(arguments.size() - 1));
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
      return callKnown(
          Type.getReturnType(insn.desc),
          callee,
          new KnownCall(known, operands),
          hasReceiver ? arguments.get(0).place() : null);
    }
    stopIfNoReturn(insn, callee, arguments);
    Predicate<Object> changed =
        key ->
            key instanceof GhostField
                || (key instanceof FieldInfo field
                    && !field.isFinal()
                    && state.context.effects().mayWrite(insn, field));
    state.clobber(changed, new Premise.FieldUnchanged(callee));
    if (initialisesThis) {
      state.clobber(key -> key instanceof FieldInfo field && !field.isStatic(), null);
      fields.startConstruction();
    }
    List<StackValue> afterwards = new ArrayList<>(arguments);
    afterwards.replaceAll(argument -> argument.after(changed));
    return returnFrom(insn, callee, bounds, afterwards);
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
      MethodInsnNode insn, MethodInfo callee, List<Bound> bounds, List<StackValue> arguments) {
    ParameterBindings scope = ParameterBindings.ofMethod(state.places, callee, arguments);
    Type type = Type.getReturnType(insn.desc);
    DeclaredBounds written = state.context.written();
    if (TrackedTypes.of(type) != null
        && (written.isPolymorphic(callee)
            || written.isCorrected(new BoundTarget.ResultValue(callee)))) {
      // The polymorphic conversions of boxed numbers ignore that they may narrow.
      state.emit(
          new IntegerOp.Derivation(arguments.stream().map(StackValue::amount).toList(), false));
    }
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
    if (callee.owner().isInput() || state.context.isLibraryHelper(callee)) {
      BoundTarget slot = new BoundTarget.ResultValue(callee);
      if (TrackedTypes.isIndexOrSequence(type)) {
        state.sources.add(new BoundSource(state.index, slot, result.amount(), scope, false));
      }
      // Of the other helpers, those that check their arguments and return one are static.
      if (type.getSort() == Type.BOOLEAN
          || (type.getSort() == Type.VOID && !callee.isConstructor())
          || (state.context.isRelational() && callee.isStatic())) {
        state.sources.add(new BoundSource(state.index, slot, result.amount(), scope, true));
      }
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

  private @Nullable CallResult callKnown(
      Type type, MethodInfo callee, KnownCall call, @Nullable StorageLocation receiver) {
    KnownMethod known = call.method();
    if (known.operator() != null) {
      state.compute(known.operator(), call.left(), call.right(), type.getSize());
      return null;
    }
    for (Relation need : known.needs()) {
      state.require(
          call.bind(need),
          null,
          KnownMethod.isUnchecked(need)
              ? IntegerOp.AssertionKind.UNCHECKED
              : IntegerOp.AssertionKind.CHECKED,
          () -> "calls " + callee + ", which needs " + need.describe(""));
    }
    known.needs().forEach(need -> state.learnFromSuccess(call.bind(need)));
    if (known.isConditional()) {
      return truth -> call.postconditions(truth).forEach(fact -> state.learn(fact, null));
    }
    StackValue result = state.unknown(type);
    // CF knows how a string's length bounds an index, but not the length of what a call returns.
    if (state.context.isRelational()
        || (callee.owner().name().equals("java/lang/String") && TrackedTypes.isIntegral(type))) {
      call.postconditions(
              result.amount(), ghost -> receiver == null ? null : ghost.on(receiver, state.places))
          .forEach(fact -> state.learn(fact, null));
    }
    state.push(result);
    return null;
  }
}
