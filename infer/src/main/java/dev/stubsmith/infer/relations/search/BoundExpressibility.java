package dev.stubsmith.infer.relations.search;

import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.relations.bound.Bound;
import dev.stubsmith.infer.relations.bound.BoundTarget;
import dev.stubsmith.infer.relations.bound.BoundTarget.FieldValue;
import dev.stubsmith.infer.relations.bound.BoundTarget.ParameterValue;
import dev.stubsmith.infer.relations.bound.DeclaredBounds;
import dev.stubsmith.infer.relations.bound.FieldPath;
import dev.stubsmith.infer.relations.bound.OperandResolver;
import dev.stubsmith.infer.relations.bound.TrustedBoundAnnotations;
import dev.stubsmith.infer.relations.graph.SignatureTranslator;
import dev.stubsmith.linear.index.IndexHierarchy;
import dev.stubsmith.linear.index.Operand;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;

/**
 * Decides whether a bound can be written as an annotation that a checker accepts, regardless of
 * whether it holds.
 */
record BoundExpressibility(OperandResolver names, DeclaredBounds written) {
  /** Why none of CF's qualifiers could state the bound; null if one can. */
  @Nullable String obstacle(Bound bound) {
    BoundTarget slot = bound.slot();
    if (!slot.owner().isInput()) {
      return slot.member() + " is not among the inputs";
    }
    String unplaceable = obstacleAt(slot);
    if (unplaceable != null) {
      return unplaceable;
    }
    if (!bound.isSpellable()) {
      return "no qualifier says that " + bound;
    }
    if (written.isTaken(bound)) {
      return slot.member() + " has another annotation there";
    }

    if (bound.hierarchy() == IndexHierarchy.LESS_THAN
        && slot instanceof FieldValue field
        && !field.field().isFinal()) {
      return field.member() + " is not final";
    }
    return unmentionable(bound, operand -> isInScope(slot, operand) && isStable(bound, operand));
  }

  /** Why none of Stubsmith's own annotations could state the bound; null if one can. */
  @Nullable String trustedObstacle(Bound bound) {
    BoundTarget slot = bound.slot();
    if (written.has(slot.declaration(), TrustedBoundAnnotations.typeFor(slot))) {
      return slot.member() + " has another annotation there";
    }
    String unplaceable = obstacleAt(slot);
    return unplaceable != null
        ? unplaceable
        : unmentionable(
            bound, operand -> isInScope(slot, operand) && isKeptByWrites(bound, operand));
  }

  private static @Nullable String obstacleAt(BoundTarget slot) {
    boolean synthetic =
        slot instanceof BoundTarget.OfMethod of
            ? of.method().isSynthetic()
            : ((FieldValue) slot).field().has(Opcodes.ACC_SYNTHETIC);
    if (synthetic || slot.owner().canonicalName() == null) {
      return "a lambda, a method reference, or a local or anonymous class cannot be annotated";
    }
    if (slot instanceof ParameterValue parameter
        && parameter.method().has(Opcodes.ACC_VARARGS)
        && parameter.method().argumentOf(parameter.number())
            == parameter.method().argumentTypes().size() - 1) {
      return "the parameter takes any number of arguments";
    }
    return null;
  }

  private static @Nullable String unmentionable(Bound bound, Predicate<Operand> mayMention) {
    BoundTarget slot = bound.slot();
    List<Operand> operands = new ArrayList<>(bound.relation().terms().keySet());
    operands.removeIf(Operand::isSubject);
    if (slot instanceof BoundTarget.OnReturn exit) {
      operands.add(exit.value());
    }
    return operands.stream()
        .filter(mayMention.negate())
        .findFirst()
        .map(
            operand ->
                "an annotation there cannot mention "
                    + operand.path()
                    + ", which is not final or not in scope")
        .orElse(null);
  }

  private boolean isInScope(BoundTarget slot, Operand operand) {
    FieldPath access = names.resolve(slot, operand);
    if (access == null
        || (access.root() == FieldPath.THIS
            && slot instanceof BoundTarget.OfMethod of
            && of.method().isConstructor())) {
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
    return true;
  }

  /** An invariant may mention a field that changes only if that is a field of the same object. */
  private boolean isKeptByWrites(Bound bound, Operand operand) {
    FieldPath access = Objects.requireNonNull(names.resolve(bound.slot(), operand));
    if (!(bound.slot() instanceof FieldValue slot)) {
      return bound.slot().owner().isInput() || access.fields().isEmpty();
    }
    return !bound.isAboutElements()
        && (access.isFinal()
            || (access.root() == FieldPath.THIS
                && access.fields().size() == 1
                && !slot.field().isFinal()
                && access.fields().get(0).owner().equals(slot.owner())));
  }

  /** A qualifier is believed for as long as its value lives, so its operands must not change. */
  private boolean isStable(Bound bound, Operand operand) {
    BoundTarget slot = bound.slot();
    FieldPath access = Objects.requireNonNull(names.resolve(slot, operand));
    if (!access.isFinal() && !(slot instanceof BoundTarget.OnReturn)) {
      return false;
    }
    if (!(slot instanceof BoundTarget.OfMethod of) || access.root() <= FieldPath.THIS) {
      return true;
    }
    // The offset of a parameter's length bound may change, since each assignment is checked.
    boolean mayChange =
        slot instanceof ParameterValue && bound.hierarchy() == IndexHierarchy.UPPER_BOUND;
    return mayChange
        || !SignatureTranslator.reassigned(of.method()).get(of.method().argumentOf(access.root()));
  }
}
