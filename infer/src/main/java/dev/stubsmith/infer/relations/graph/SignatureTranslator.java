package dev.stubsmith.infer.relations.graph;

import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.relations.bound.Bound;
import dev.stubsmith.infer.relations.bound.BoundTarget;
import dev.stubsmith.infer.relations.bound.BoundTarget.ParameterValue;
import dev.stubsmith.infer.relations.bound.BoundTarget.ReturnCondition;
import dev.stubsmith.infer.relations.bound.DeclaredBounds;
import dev.stubsmith.infer.relations.bound.FieldPath;
import dev.stubsmith.infer.relations.bound.TrackedTypes;
import dev.stubsmith.linear.LinearExpression;
import dev.stubsmith.linear.VariableSort;
import dev.stubsmith.linear.index.Operand;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.IincInsnNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * Translates a method's own contract: assumes its parameters' bounds on entry, and asserts its
 * postconditions at each return.
 */
public final class SignatureTranslator {
  private final TranslationState state;
  private final MethodInfo method;
  private final Map<Integer, Integer> parametersBySlot = new HashMap<>();

  /** The arguments as they were passed, and as the parameters now hold them. */
  private final List<StackValue> passed = new ArrayList<>();

  private final List<StackValue> held = new ArrayList<>();

  SignatureTranslator(TranslationState state) {
    this.state = state;
    this.method = state.method;
  }

  /** The arguments whose variables the method assigns. */
  public static BitSet reassigned(MethodInfo method) {
    BitSet slots = new BitSet();
    for (AbstractInsnNode insn : method.body().instructions) {
      int slot = storedSlot(insn);
      if (slot >= 0) {
        slots.set(slot);
      }
    }
    BitSet arguments = new BitSet();
    List<Type> types = method.argumentTypes();
    for (int argument = 0, slot = 0;
        argument < types.size();
        slot += types.get(argument++).getSize()) {
      arguments.set(argument, slots.get(slot));
    }
    return arguments;
  }

  /** The local that an instruction assigns, or -1. */
  static int storedSlot(AbstractInsnNode insn) {
    if (insn instanceof IincInsnNode increment) {
      return increment.var;
    }
    boolean store = insn.getOpcode() >= Opcodes.ISTORE && insn.getOpcode() <= Opcodes.ASTORE;
    return store ? ((VarInsnNode) insn).var : -1;
  }

  void enter() {
    BitSet reassigned = reassigned(method);
    if (!method.isStatic() && reassigned.get(0)) {
      throw new TranslationState.MalformedCode();
    }
    List<Type> types = method.argumentTypes();
    for (int argument = 0, slot = 0;
        argument < types.size();
        slot += types.get(argument++).getSize()) {
      Type type = types.get(argument);
      VariableSort sort = Objects.requireNonNullElse(TrackedTypes.of(type), VariableSort.INT);
      int variable = state.local(slot).variable(sort);
      StackValue current =
          StackValue.of(LinearExpression.of(variable), type.getSize()).at(state.local(slot));
      held.add(current);
      if (reassigned.get(argument)) {
        LinearExpression original = LinearExpression.of(state.temporary(argument, sort));
        state.emit(new IntegerOp.Assign(variable, original));
        passed.add(StackValue.of(original, type.getSize()));
        parametersBySlot.put(slot, method.parameterOf(argument));
      } else {
        passed.add(current);
      }
      state.learnRange(current.amount(), type);
    }
    ParameterBindings scope = scope(passed);
    for (int argument = method.argumentOf(1); argument < types.size(); argument++) {
      if (TrackedTypes.isIndexOrSequence(types.get(argument))) {
        BoundTarget slot = new ParameterValue(method, method.parameterOf(argument));
        state.sources.add(new BoundSource(-1, slot, passed.get(argument).amount(), scope, false));
      }
    }
    for (Bound bound : state.boundsOn(method)) {
      if (bound.slot() instanceof ParameterValue parameter) {
        state.assume(bound, scope(held), held.get(method.argumentOf(parameter.number())).amount());
      }
    }
  }

  /**
   * A checker believes a parameter's qualifier throughout the body, so the bound must survive each
   * assignment to a parameter that it mentions.
   */
  void stored(int slot) {
    Integer assigned = parametersBySlot.get(slot);
    if (assigned == null) {
      return;
    }
    for (Bound bound : state.boundsOn(method)) {
      if (bound.slot() instanceof ParameterValue parameter
          && mustSurvive(bound, parameter, assigned)) {
        StackValue subject = held.get(method.argumentOf(parameter.number()));
        state.require(
            bound,
            scope(held),
            subject,
            IntegerOp.AssertionKind.REASSIGNMENT,
            () -> "assigns parameter " + assigned);
      }
    }
  }

  private boolean mustSurvive(Bound bound, ParameterValue parameter, int assigned) {
    DeclaredBounds written = state.context.written();
    return written.on(method).contains(bound)
        ? parameter.number() == assigned && written.isQualifier(bound)
        : parameter.number() == assigned || mentions(bound, assigned);
  }

  private boolean mentions(Bound bound, int parameter) {
    for (Operand operand : bound.relation().terms().keySet()) {
      FieldPath access =
          operand.isSubject() ? null : state.context.names().resolve(bound.slot(), operand);
      if (access != null && access.root() == parameter) {
        return true;
      }
    }
    return false;
  }

  /** For a void method the result is ignored. */
  void leave(StackValue result) {
    LinearExpression value = result.amount();
    for (Bound bound : state.boundsOn(method)) {
      if (bound.slot() instanceof BoundTarget.ResultValue) {
        state.require(bound, scope(passed), result, () -> "returns");
      } else if (bound.slot() instanceof BoundTarget.OnReturn exit) {
        ReturnCondition otherwise = ReturnCondition.of(value.constant() == 0);
        if (!value.isConstant() || exit.when() != otherwise) {
          state.require(bound, scope(passed), StackValue.of(value, 1), () -> "returns");
        }
      }
    }
  }

  private ParameterBindings scope(List<StackValue> arguments) {
    return ParameterBindings.ofMethod(state.places, method, arguments);
  }
}
