package dev.stubsmith.infer.relations.bound;

import dev.stubsmith.infer.flow.InstructionSite;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.LambdaInsn;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.linear.index.Operand;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.InsnList;

/**
 * The values that lambdas capture. The compiler passes them as the first parameters of a synthetic
 * method, so a bound on those is a precondition that the lambda's creation must prove. It needs no
 * annotation: the relational checker carries what it knows into a lambda.
 */
public final class LambdaCaptures {
  private LambdaCaptures() {}

  /** The synthetic method with a lambda's code; null for a method reference. */
  public static @Nullable MethodInfo bodyOf(LambdaInsn creation, ClassInfo owner) {
    MethodInfo body =
        creation.bsmArgs.length > 1
                && creation.bsmArgs[1] instanceof Handle handle
                && handle.getOwner().equals(owner.name())
            ? owner.method(handle.getName(), handle.getDesc())
            : null;
    return body != null && isBody(body) ? body : null;
  }

  public static boolean isBody(MethodInfo method) {
    return method.name().startsWith("lambda$")
        && method.has(Opcodes.ACC_SYNTHETIC)
        && method.has(Opcodes.ACC_PRIVATE);
  }

  /** The instructions that make a lambda with this body. */
  public static List<InstructionSite> creations(MethodInfo body) {
    List<InstructionSite> sites = new ArrayList<>(1);
    for (MethodInfo method : body.owner().methods()) {
      InsnList code = method.body().instructions;
      for (int index = 0; index < code.size(); index++) {
        if (code.get(index) instanceof LambdaInsn creation
            && body.equals(bodyOf(creation, body.owner()))) {
          sites.add(new InstructionSite(method, index));
        }
      }
    }
    return sites;
  }

  /** Whether a bound on a lambda's body mentions nothing but captured values and final fields. */
  public static boolean isOnCaptures(Bound bound, OperandResolver names) {
    if (!(bound.slot() instanceof BoundTarget.ParameterValue parameter)
        || !isBody(parameter.method())) {
      return false;
    }
    MethodInfo body = parameter.method();
    int captured =
        creations(body).stream()
            .mapToInt(site -> Type.getArgumentCount(((LambdaInsn) site.insn()).desc))
            .min()
            .orElse(0);
    for (Operand operand : bound.relation().terms().keySet()) {
      FieldPath access =
          operand.isSubject()
              ? new FieldPath(parameter.number(), List.of())
              : names.resolve(parameter, operand);
      if (access == null
          || !access.isFinal()
          || (access.root() > FieldPath.THIS && body.argumentOf(access.root()) >= captured)) {
        return false;
      }
    }
    return true;
  }
}
