package dev.stubsmith.infer.relations.search;

import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.relations.bound.Bound;
import dev.stubsmith.infer.relations.bound.BoundTarget;
import dev.stubsmith.infer.relations.bound.BoundTarget.FieldValue;
import dev.stubsmith.infer.relations.bound.BoundTarget.ParameterValue;
import dev.stubsmith.infer.relations.bound.DeclaredBounds;
import dev.stubsmith.infer.relations.bound.FieldPath;
import dev.stubsmith.infer.relations.bound.OperandResolver;
import dev.stubsmith.infer.relations.graph.SignatureTranslator;
import dev.stubsmith.linear.index.IndexHierarchy;
import dev.stubsmith.linear.index.Operand;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;

/**
 * Decides whether a bound can be written as an annotation that a checker accepts, regardless of
 * whether it holds.
 */
record BoundExpressibility(OperandResolver names, DeclaredBounds written) {
  /** Why no annotation could state the bound; null if one can. */
  @Nullable String obstacle(Bound bound) {
    BoundTarget slot = bound.slot();
    if (!slot.owner().isInput()) {
      return slot.member() + " is not among the inputs";
    }
    boolean synthetic =
        slot instanceof BoundTarget.OfMethod of
            ? of.method().isSynthetic()
            : ((FieldValue) slot).field().has(Opcodes.ACC_SYNTHETIC);
    if (synthetic || slot.owner().canonicalName() == null) {
      return "a lambda, a method reference, or a local or anonymous class cannot be annotated";
    }
    if (written.isTaken(bound)) {
      return slot.member() + " has another annotation there";
    }
    if (slot instanceof ParameterValue parameter
        && parameter.method().has(Opcodes.ACC_VARARGS)
        && parameter.method().argumentOf(parameter.number())
            == parameter.method().argumentTypes().size() - 1) {
      return "the parameter takes any number of arguments";
    }
    if (bound.hierarchy() == IndexHierarchy.LESS_THAN
        && slot instanceof FieldValue field
        && !field.field().isFinal()) {
      return field.member() + " is not final";
    }
    List<Operand> operands = new ArrayList<>(bound.relation().terms().keySet());
    operands.removeIf(Operand::isSubject);
    if (slot instanceof BoundTarget.OnReturn exit) {
      operands.add(exit.value());
    }
    return operands.stream()
        .filter(operand -> !mayMention(bound, operand))
        .findFirst()
        .map(
            operand ->
                "an annotation there cannot mention "
                    + operand.path()
                    + ", which is not final or not in scope")
        .orElse(null);
  }

  private boolean mayMention(Bound bound, Operand operand) {
    BoundTarget slot = bound.slot();
    FieldPath access = names.resolve(slot, operand);
    if (access == null || (!access.isFinal() && !(slot instanceof BoundTarget.OnReturn))) {
      return false;
    }
    for (FieldInfo field : access.fields()) {
      boolean visible =
          field.owner().equals(slot.owner())
              || field.has(Opcodes.ACC_PUBLIC | Opcodes.ACC_PROTECTED)
              || (!field.has(Opcodes.ACC_PRIVATE)
                  && field.owner().packageName().equals(slot.owner().packageName()));
      if (!visible || field.has(Opcodes.ACC_SYNTHETIC)) {
        return false;
      }
    }
    if (!(slot instanceof BoundTarget.OfMethod of)) {
      return true;
    }
    if (access.root() <= FieldPath.THIS) {
      return access.root() == FieldPath.STATIC || !of.method().isConstructor();
    }
    // The offset of a parameter's length bound may change, since each assignment is checked.
    boolean mayChange =
        slot instanceof ParameterValue && bound.hierarchy() == IndexHierarchy.UPPER_BOUND;
    return mayChange
        || !SignatureTranslator.reassigned(of.method()).get(of.method().argumentOf(access.root()));
  }
}
