package dev.stubsmith.infer.ownership.prove;

import dev.stubsmith.infer.fact.World;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.flow.ValueOrigins;
import dev.stubsmith.infer.ownership.model.InstructionQueries;
import dev.stubsmith.infer.ownership.model.MethodGoal;
import dev.stubsmith.infer.ownership.model.OwnershipClaim;
import dev.stubsmith.infer.ownership.model.OwnershipContext;
import dev.stubsmith.infer.ownership.model.ResourceExpression;
import dev.stubsmith.infer.ownership.model.TypeVariableUses;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.semantics.RequiredCall;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/** The check that a class closes what is put into one of its fields. */
public final class FieldDisposal {
  private FieldDisposal() {}

  /** Whether a call is of the must-call method, not of an overload that may do something else. */
  static boolean isCallOf(OwnershipContext model, MethodInsnNode call, String name) {
    if (!RequiredCall.isMetBy(name, call.name)) {
      return false;
    }
    ClassInfo owner = model.context().program().find(call.owner);
    return call.desc.startsWith("()") || owner == null || disposer(model, owner, call.name) == null;
  }

  /** The method of that name without parameters which the class declares or inherits. */
  public static @Nullable MethodInfo disposer(OwnershipContext model, ClassInfo type, String name) {
    for (ClassInfo parent : model.hierarchy().supertypes(type)) {
      for (MethodInfo method : parent.methods(name)) {
        if (method.descriptor().startsWith("()") && !method.isStatic() && !method.isSynthetic()) {
          return method;
        }
      }
    }
    return null;
  }

  /** Whether the field owns its value. A library's need not say so, since nobody checks it. */
  static boolean isOwned(ProofBuilder attempt, FieldInfo field) {
    OwnershipContext model = attempt.model();
    if (model.isOwning(field)) {
      attempt.need(new OwnershipClaim.OwningField(field));
      return !field.isStatic();
    }
    return !OwnershipContext.isChecked(field.owner())
        && !isReassigned(model, field)
        && isClosedByDisposer(attempt, field);
  }

  /**
   * Whether someone other than a reader of the field has to close its value: whoever stored it,
   * where the checker sees that, or else whoever has the object.
   */
  static boolean isAccountedFor(ProofBuilder attempt, FieldInfo field) {
    OwnershipContext model = attempt.model();
    boolean generic = TypeVariableUses.isAny(attempt.flow().method(), ResourceExpression.of(field));
    if (OwnershipContext.isChecked(field.owner())) {
      return !generic
          || holdsOnlyArguments(model, field)
          || (model.context().options().world() == World.CLOSED
              && !model.untracked().mayInclude(field.type()));
    }
    return (field.isStatic() && field.isFinal())
        || holdsOnlyArguments(model, field)
        || isClosedByDisposer(attempt, field);
  }

  private static boolean isClosedByDisposer(ProofBuilder attempt, FieldInfo field) {
    OwnershipContext model = attempt.model();
    List<String> names = model.resources().of(field);
    return !names.isEmpty()
        && !field.isStatic()
        && model.resources().of(field.owner()).stream()
            .map(name -> disposer(model, field.owner(), name))
            .anyMatch(
                method ->
                    method != null
                        && names.stream()
                            .allMatch(
                                name ->
                                    attempt
                                            .ask(new MethodGoal.Closes(method, field, name, false))
                                            .isWitnessed()
                                        && attempt
                                            .ask(new MethodGoal.Closes(method, field, name, true))
                                            .isTrue()));
  }

  /** Whether the field's class stores nothing in it that the class has made. */
  private static boolean holdsOnlyArguments(OwnershipContext model, FieldInfo field) {
    for (MethodInfo method : field.owner().methods()) {
      for (AbstractInsnNode insn : method.body().instructions) {
        if ((insn.getOpcode() == Opcodes.PUTFIELD || insn.getOpcode() == Opcodes.PUTSTATIC)
            && field.equals(model.field(insn))) {
          MethodFlow flow = model.context().flows().of(method);
          if (flow == null
              || (flow.isReachable(flow.indexOf(insn))
                  && !isPassedIn(flow, InstructionQueries.lastOperand(flow, flow.indexOf(insn))))) {
            return false;
          }
        }
      }
    }
    return true;
  }

  private static boolean isPassedIn(MethodFlow flow, ValueOrigins value) {
    return value.stream()
        .allMatch(
            origin ->
                ValueOrigins.isArgument(origin)
                    || flow.insn(origin).getOpcode() == Opcodes.ACONST_NULL
                    || (flow.insn(origin) instanceof MethodInsnNode call
                        && call.name.matches("(require|check)No[nt]Null")
                        && flow.operandCount(origin) > 0
                        && flow.operand(origin, 0).stream().allMatch(ValueOrigins::isArgument)));
  }

  /** Whether the field's class gives it a new value outside its constructors. */
  private static boolean isReassigned(OwnershipContext model, FieldInfo field) {
    for (MethodInfo method : field.isFinal() ? List.<MethodInfo>of() : field.owner().methods()) {
      MethodFlow flow = method.isConstructor() ? null : model.context().flows().of(method);
      for (int index = 0; flow != null && index < flow.size(); index++) {
        if (model.storesValue(flow, index, field)) {
          return true;
        }
      }
    }
    return false;
  }
}
