package dev.stubsmith.infer.ownership.prove;

import dev.stubsmith.infer.flow.InstructionSite;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.flow.ValueOrigins;
import dev.stubsmith.infer.ownership.model.InstructionQueries;
import dev.stubsmith.infer.ownership.model.MethodGoal;
import dev.stubsmith.infer.ownership.model.OwnershipContext;
import dev.stubsmith.infer.ownership.model.TypeVariableUses;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.HashSet;
import java.util.Set;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;

/**
 * The methods and fields that receive a resource from generic code which may have dropped another,
 * as {@code twice} does in {@code close(twice(Files::open))}. The checker sees no leak inside
 * generic code, so its warning about that result is the only one that leads the user there. An
 * annotation that settles the result's obligation would remove it.
 */
public final class GenericResultReceivers {
  private final OwnershipContext model;
  private final Set<MethodGoal.OwningParameter> arguments = new HashSet<>();
  private final Set<FieldInfo> fields = new HashSet<>();
  private final Set<MethodInfo> followed = new HashSet<>();

  public GenericResultReceivers(OwnershipContext model, ProofTable proofs) {
    this.model = model;
    for (MethodInfo method : model.context().program().inputMethods()) {
      if (OwnershipContext.isChecked(method.owner())
          && TypeVariableUses.isResult(method)
          && model.isCalledWith(method, model::yieldsResource)
          && !proofs.of(new MethodGoal.NotOwningResult(method)).isTrue()
          && GenericCodeProver.mayDropValue(model, proofs, method)) {
        followResults(method);
      }
    }
  }

  /** Whether the argument, or an element of it, may be such a resource. */
  public boolean includes(MethodInfo method, int argument) {
    return arguments.contains(new MethodGoal.OwningParameter(method, argument));
  }

  /** Whether the field, or a container in it, may hold such a resource. */
  public boolean includes(FieldInfo field) {
    return fields.contains(field);
  }

  private void followResults(MethodInfo method) {
    if (!followed.add(method)) {
      return;
    }
    model.hierarchy().overridden(method).stream()
        .filter(parent -> parent.owner().isInput())
        .forEach(this::followResults);
    for (InstructionSite site : model.context().uses().callsNaming(method)) {
      MethodFlow flow = model.context().flows().of(site.method());
      if (flow != null
          && flow.isReachable(site.index())
          && model.yieldsResource(flow, site.index())) {
        follow(flow, site.index(), new HashSet<>());
      }
    }
  }

  private void follow(MethodFlow flow, int origin, Set<Integer> seen) {
    if (!seen.add(origin)) {
      return;
    }
    for (int use : InstructionQueries.uses(flow, origin)) {
      switch (flow.insn(use).getOpcode()) {
        case Opcodes.ARETURN -> followResults(flow.method());
        case Opcodes.AASTORE ->
            flow.operand(use, 0).stream().forEach(array -> follow(flow, array, seen));
        case Opcodes.PUTFIELD -> addField(flow.insn(use));
        default -> addArguments(flow, use, origin);
      }
    }
  }

  private void addArguments(MethodFlow flow, int call, int origin) {
    MethodInfo callee = model.callee(flow.insn(call));
    for (int position = 0; callee != null && position < flow.operandCount(call); position++) {
      if (callee.parameterOf(position) < 1 || !flow.operand(call, position).contains(origin)) {
        continue;
      }
      if (!callee.isStatic() && model.containers().access(callee) != null) {
        flow.operand(call, 0).stream()
            .filter(container -> !ValueOrigins.isArgument(container))
            .forEach(container -> addField(flow.insn(container)));
      } else {
        arguments.add(new MethodGoal.OwningParameter(callee, position));
      }
    }
  }

  private void addField(AbstractInsnNode access) {
    FieldInfo field = model.field(access);
    if (field != null) {
      fields.add(field);
    }
  }
}
