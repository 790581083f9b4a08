package dev.stubsmith.infer.relations.search;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.contracts.FieldExpression;
import dev.stubsmith.infer.fact.World;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.flow.ValueOrigins;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.relations.bound.Bound;
import dev.stubsmith.infer.relations.bound.BoundTarget;
import dev.stubsmith.infer.relations.bound.BoundTarget.ResultValue;
import dev.stubsmith.infer.relations.bound.OperandResolver;
import dev.stubsmith.infer.relations.bound.TrackedTypes;
import dev.stubsmith.linear.index.IndexHierarchy;
import dev.stubsmith.linear.index.Operand;
import dev.stubsmith.linear.index.Relation;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Houdini candidates that come from templates and not from abduction: how a result compares with
 * the parameters, and final fields with each other. They are worth stating though no goal needs
 * them.
 */
record CandidateBounds(AnalysisContext context) {
  private static final int MAX_OPERANDS = 6;
  private static final Relation SUBJECT = Relation.of(Operand.SUBJECT);

  List<Bound> all() {
    List<Bound> bounds =
        new ArrayList<>(context.collect(context.program().inputMethods(), this::aboutResult));
    context.program().inputs().forEach(type -> bounds.addAll(aboutOrder(type)));
    return bounds;
  }

  private List<Bound> aboutResult(MethodInfo method) {
    if (!TrackedTypes.isIndex(method.returnType()) || method.isSynthetic() || !method.hasBody()) {
      return List.of();
    }
    BoundTarget slot = new ResultValue(method);
    List<Bound> bounds = new ArrayList<>();
    boolean signs = isPublished(method);
    List<Type> types = method.argumentTypes();
    for (int argument = method.argumentOf(1);
        argument < Math.min(types.size(), MAX_OPERANDS);
        argument++) {
      Type type = types.get(argument);
      if (TrackedTypes.isIndexOrSequence(type)) {
        addBelow(
            slot,
            new Operand(FieldExpression.nameOf(argument, method), TrackedTypes.isSequence(type)),
            bounds);
        signs |= TrackedTypes.isSequence(type);
      }
    }
    if (signs) {
      bounds.add(new Bound(slot, SUBJECT));
      bounds.add(new Bound(slot, SUBJECT.plus(1)));
    }
    return bounds.isEmpty() || returnsTrivially(method) ? List.of() : bounds;
  }

  /** Whether the method only ever returns constants, or one argument as it came. */
  private boolean returnsTrivially(MethodInfo method) {
    MethodFlow flow = context.flows().of(method);
    Set<Integer> origins = new HashSet<>();
    for (int index = 0; flow != null && index < flow.size(); index++) {
      if (flow.isReturn(index) && flow.isReachable(index)) {
        flow.operand(index, 0).stream().forEach(origins::add);
      }
    }
    return flow == null
        || (origins.size() == 1 && ValueOrigins.isArgument(origins.iterator().next()))
        || origins.stream()
            .allMatch(
                origin ->
                    !ValueOrigins.isArgument(origin)
                        && flow.insn(origin).getOpcode() <= Opcodes.LDC);
  }

  private List<Bound> aboutOrder(ClassInfo type) {
    List<FieldInfo> fields = type.fields().stream().filter(this::isVariableFinalField).toList();
    List<Bound> bounds = new ArrayList<>();
    for (FieldInfo field : fields.size() <= MAX_OPERANDS ? fields : List.<FieldInfo>of()) {
      fields.stream()
          .filter(peer -> !peer.equals(field))
          .forEach(
              peer ->
                  addBelow(new BoundTarget.FieldValue(field), OperandResolver.of(peer), bounds));
    }
    return bounds;
  }

  /** Whether it is a final number that is not the same constant in every object. */
  private boolean isVariableFinalField(FieldInfo field) {
    return field.isFinal()
        && !field.isStatic()
        && TrackedTypes.isIndex(field.type())
        && context.uses().writesOf(field).stream()
            .anyMatch(write -> write.insn().getPrevious().getOpcode() > Opcodes.LDC);
  }

  private static void addBelow(BoundTarget slot, Operand limit, List<Bound> bounds) {
    bounds.add(new Bound(slot, Relation.of(limit).minus(SUBJECT)));
    bounds.add(new Bound(slot, Relation.of(limit).minus(SUBJECT).plus(-1)));
  }

  /**
   * Of the candidates that hold, drops a sign that stands alone and that no unseen caller can use.
   */
  List<Bound> worthwhile(List<Bound> proved) {
    Set<BoundTarget> indexes = new HashSet<>();
    proved.stream()
        .filter(bound -> bound.hierarchy() == IndexHierarchy.UPPER_BOUND)
        .forEach(bound -> indexes.add(bound.slot()));
    return proved.stream()
        .filter(
            bound ->
                bound.isRelational()
                    || indexes.contains(bound.slot())
                    || (bound.slot() instanceof ResultValue result && isPublished(result.method())))
        .toList();
  }

  private boolean isPublished(MethodInfo method) {
    return context.options().world() == World.OPEN
        && method.has(Opcodes.ACC_PUBLIC | Opcodes.ACC_PROTECTED)
        && context.externalAccess().isVisible(method.owner());
  }
}
