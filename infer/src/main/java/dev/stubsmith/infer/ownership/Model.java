package dev.stubsmith.infer.ownership;

import dev.stubsmith.infer.analysis.Context;
import dev.stubsmith.infer.contracts.Declared;
import dev.stubsmith.infer.exits.Exits;
import dev.stubsmith.infer.exits.ExitsAnalysis;
import dev.stubsmith.infer.flow.Flow;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.program.Origin;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * What the parts of this analysis share.
 *
 * @param owningFields the inputs' fields that own their value; complete before any goal reads it
 */
record Model(
    Context context,
    Exits exits,
    Written written,
    Resources resources,
    Containers containers,
    Overriders overriders,
    Releases releases,
    TypeArguments typeArguments,
    Set<FieldInfo> owningFields) {

  static Model of(Context context) {
    Hierarchy hierarchy = context.hierarchy();
    Written written = new Written(context.contracts(), hierarchy);
    Containers containers = new Containers(hierarchy);
    Overriders overriders = new Overriders(context.program(), hierarchy);
    return new Model(
        context,
        context.findings(new ExitsAnalysis()),
        written,
        new Resources(context.program(), hierarchy, written),
        containers,
        overriders,
        new Releases(context, written, containers, overriders),
        new TypeArguments(context.program()),
        new HashSet<>());
  }

  /** Whether the checker reads the class's code, and not just its annotations. */
  static boolean isChecked(ClassInfo type) {
    return type.origin() == Origin.PROJECT;
  }

  Hierarchy hierarchy() {
    return context.hierarchy();
  }

  @Nullable MethodInfo callee(AbstractInsnNode insn) {
    return insn instanceof MethodInsnNode call ? Code.callee(hierarchy(), call) : null;
  }

  @Nullable FieldInfo field(AbstractInsnNode insn) {
    return insn instanceof FieldInsnNode access ? hierarchy().resolve(access) : null;
  }

  /** Whether the instruction may put something other than null into the instance field. */
  boolean storesValue(Flow flow, int index, FieldInfo field) {
    return flow.insn(index).getOpcode() == Opcodes.PUTFIELD
        && flow.isReachable(index)
        && field.equals(field(flow.insn(index)))
        && !Code.isNull(flow, flow.operand(index, 1));
  }

  /** Whether the checker will take the field as owning, by our annotation or a person's. */
  boolean isOwning(FieldInfo field) {
    return owningFields.contains(field) || written.on(field, Names.OWNING) != null;
  }

  /** The annotation that already makes this promise, if any. */
  @Nullable Declared stating(Goal.Stated goal) {
    Declared declared = written.stating(goal);
    // The checker holds a disposer to its postcondition when it throws, too.
    return declared == null && goal instanceof Goal.Calls calls && isDisposer(goal.method())
        ? written.stating(calls.when(false))
        : declared;
  }

  /** The goals by which a method meets all the obligations of a field. */
  List<Goal.Calls> closing(MethodInfo method, FieldInfo field, boolean onThrow) {
    return resources.of(field).stream()
        .map(name -> new Goal.Calls(method, Subject.of(field), name, onThrow))
        .toList();
  }

  /** Whether the method is one of those that must be called on its class. */
  boolean isDisposer(MethodInfo method) {
    return resources.of(method.owner()).contains(method.name());
  }
}
