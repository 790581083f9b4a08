package dev.stubsmith.infer.ownership;

import dev.stubsmith.infer.flow.Flow;
import dev.stubsmith.infer.flow.Origins;
import dev.stubsmith.infer.ownership.Containers.Access;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.LambdaInsn;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/** Whether a class disposes of what is put into one of its fields. */
final class Disposals {
  private Disposals() {}

  /** Whether a call is of the must-call method, not of an overload that may do something else. */
  static boolean isCallOf(Model model, MethodInsnNode call, String name) {
    if (!call.name.equals(name)) {
      return false;
    }
    ClassInfo owner = model.context().program().find(call.owner);
    return call.desc.startsWith("()") || owner == null || disposer(model, owner, name) == null;
  }

  /** The method of that name without parameters which the class declares or inherits. */
  static @Nullable MethodInfo disposer(Model model, ClassInfo type, String name) {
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
  static boolean isOwned(Inquiry inquiry, FieldInfo field) {
    Model model = inquiry.model();
    if (model.isOwning(field)) {
      inquiry.need(new Promise.Owns(field));
      return !field.isStatic();
    }
    List<String> names = model.resources().of(field);
    if (Model.isChecked(field.owner()) || names.isEmpty() || isReassigned(model, field)) {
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
                                inquiry.ask(new Goal.Closes(method, field, name)).isWitnessed()));
  }

  /** Whether the field's class gives it a new value outside its constructors. */
  private static boolean isReassigned(Model model, FieldInfo field) {
    for (MethodInfo method : field.isFinal() ? List.<MethodInfo>of() : field.owner().methods()) {
      Flow flow = method.isConstructor() ? null : model.context().flows().of(method);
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
  static boolean isDrained(Inquiry inquiry, FieldInfo container, String name) {
    for (MethodInfo method : container.owner().methods()) {
      Flow flow = inquiry.model().context().flows().of(method);
      for (int index = 0; flow != null && index < flow.size(); index++) {
        for (int position = 0; position < flow.operandCount(index); position++) {
          if (drains(inquiry, flow, index, position, container, name)) {
            return true;
          }
        }
      }
    }
    return false;
  }

  private static boolean drains(
      Inquiry inquiry, Flow flow, int index, int position, FieldInfo container, String name) {
    Model model = inquiry.model();
    AbstractInsnNode insn = flow.insn(index);
    MethodInfo callee = model.callee(insn);
    if (callee == null && insn.getOpcode() != Opcodes.ARETURN) {
      return false;
    }
    Origins operand = flow.operand(index, position);
    boolean inside =
        operand.stream()
            .filter(origin -> !Origins.isArgument(origin) && flow.operandCount(origin) > 0)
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
      return source != null && model.containers().access(source) == Access.REMOVE;
    }
    if (callee.name().equals("forEach")
        && flow.soleSource(Code.lastOperand(flow, index)) instanceof LambdaInsn lambda) {
      MethodInfo action = lambda.lambda().methods().get(0);
      return closes(inquiry, action, action.argumentTypes().size() - 1, name);
    }
    return (position == 0 && !callee.isStatic() && callee.name().equals(name))
        || closes(inquiry, callee, position, name);
  }

  private static boolean closes(Inquiry inquiry, MethodInfo method, int argument, String name) {
    return inquiry.ask(new Goal.Calls(method, Subject.of(argument), name, false)).isWitnessed();
  }
}
