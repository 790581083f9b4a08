package dev.stubsmith.infer.ownership.prove;

import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.flow.ValueOrigins;
import dev.stubsmith.infer.ownership.model.ContainerModels.ElementAccess;
import dev.stubsmith.infer.ownership.model.InstructionQueries;
import dev.stubsmith.infer.ownership.model.MethodGoal;
import dev.stubsmith.infer.ownership.model.OwnershipClaim;
import dev.stubsmith.infer.ownership.model.OwnershipContext;
import dev.stubsmith.infer.ownership.model.ResourceExpression;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.LambdaInsn;
import dev.stubsmith.infer.program.MethodInfo;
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
    if (!call.name.equals(name)) {
      return false;
    }
    ClassInfo owner = model.context().program().find(call.owner);
    return call.desc.startsWith("()") || owner == null || disposer(model, owner, name) == null;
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
    List<String> names = model.resources().of(field);
    if (OwnershipContext.isChecked(field.owner())
        || names.isEmpty()
        || isReassigned(model, field)) {
      return false;
    }
    return model.resources().of(field.owner()).stream()
        .map(name -> disposer(model, field.owner(), name))
        .anyMatch(
            method ->
                method != null
                    && names.stream()
                        .allMatch(
                            name ->
                                attempt
                                    .ask(new MethodGoal.Closes(method, field, name))
                                    .isWitnessed()));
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

  /**
   * Whether some method of the class closes elements of the field's container, or hands one over.
   */
  static boolean isDrained(ProofBuilder attempt, FieldInfo container, String name) {
    for (MethodInfo method : container.owner().methods()) {
      MethodFlow flow = attempt.model().context().flows().of(method);
      for (int index = 0; flow != null && index < flow.size(); index++) {
        for (int position = 0; position < flow.operandCount(index); position++) {
          if (drains(attempt, flow, index, position, container, name)) {
            return true;
          }
        }
      }
    }
    return false;
  }

  private static boolean drains(
      ProofBuilder attempt,
      MethodFlow flow,
      int index,
      int position,
      FieldInfo container,
      String name) {
    OwnershipContext model = attempt.model();
    AbstractInsnNode insn = flow.insn(index);
    MethodInfo callee = model.callee(insn);
    if (callee == null && insn.getOpcode() != Opcodes.ARETURN) {
      return false;
    }
    ValueOrigins operand = flow.operand(index, position);
    boolean inside =
        operand.stream()
            .filter(origin -> !ValueOrigins.isArgument(origin) && flow.operandCount(origin) > 0)
            .anyMatch(
                origin ->
                    container.equals(model.field(flow.insn(origin)))
                        || container.equals(
                            model.containers().rootField(flow, flow.operand(origin, 0))));
    if (!inside && !container.equals(model.containers().rootField(flow, operand))) {
      return false;
    }
    if (callee == null) {
      AbstractInsnNode source = flow.soleSource(operand);
      return source != null && model.containers().access(source) == ElementAccess.REMOVE;
    }
    if (callee.name().equals("forEach")
        && flow.soleSource(InstructionQueries.lastOperand(flow, index))
            instanceof LambdaInsn lambda) {
      MethodInfo action = lambda.lambda().methods().get(0);
      return closes(attempt, action, action.argumentTypes().size() - 1, name);
    }
    return (position == 0 && !callee.isStatic() && callee.name().equals(name))
        || closes(attempt, callee, position, name);
  }

  private static boolean closes(
      ProofBuilder attempt, MethodInfo method, int argument, String name) {
    return attempt
        .ask(new MethodGoal.CallsMethod(method, ResourceExpression.of(argument), name, false))
        .isWitnessed();
  }
}
