package dev.stubsmith.infer.ownership.emit;

import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.ownership.model.OwnershipClaim.GenericDeclaration;
import dev.stubsmith.infer.ownership.model.OwnershipContext;
import dev.stubsmith.infer.ownership.model.TypeVariableUses;
import dev.stubsmith.infer.ownership.prove.GenericCodeProver;
import dev.stubsmith.infer.ownership.prove.ProofTable;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.objectweb.asm.Type;

/**
 * The project's generic classes and methods that get a resource as a type argument, and their
 * proofs.
 */
public record GenericDeclarations(OwnershipContext model, ProofTable proofs) {
  public void decideAll() {
    for (String name :
        model.isNative() ? model.typeArguments().genericsOf(this::isResource) : Set.<String>of()) {
      ClassInfo type = model.context().program().find(name);
      if (type != null && OwnershipContext.isChecked(type) && type.canonicalName() != null) {
        proofs.decide(
            new GenericDeclaration(type.member()), GenericCodeProver.prove(model, proofs, type));
      }
    }
    for (MethodInfo method :
        model.isNative() ? model.context().program().inputMethods() : List.<MethodInfo>of()) {
      if (OwnershipContext.isChecked(method.owner())
          && method.owner().canonicalName() != null
          && !method.isConstructor()
          && TypeVariableUses.declaresOnlyUnbounded(method)
          && model.isCalledWith(method, this::involvesResource)) {
        proofs.decide(
            new GenericDeclaration(method.member()),
            GenericCodeProver.prove(model, proofs, method));
      }
    }
  }

  private boolean involvesResource(MethodFlow flow, int call) {
    return model.yieldsResource(flow, call)
        || IntStream.range(0, flow.operandCount(call))
            .mapToObj(position -> flow.operand(call, position))
            .anyMatch(operand -> model.resources().mayBeResource(flow, operand));
  }

  private boolean isResource(Type type) {
    return !model.resources().of(type).isEmpty();
  }
}
