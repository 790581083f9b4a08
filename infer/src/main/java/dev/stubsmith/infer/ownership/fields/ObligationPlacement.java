package dev.stubsmith.infer.ownership.fields;

import dev.stubsmith.infer.flow.InstructionSite;
import dev.stubsmith.infer.ownership.model.InstructionQueries;
import dev.stubsmith.infer.ownership.model.OwnershipContext;
import dev.stubsmith.infer.ownership.prove.FieldDisposal;
import dev.stubsmith.infer.ownership.prove.ProofTable;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.semantics.RequiredCall;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;

/** The choice of the type that is to bear a class's new obligation, and what speaks against it. */
record ObligationPlacement(
    OwnershipContext model, ProofTable proofs, ClassInfo type, String disposer) {
  /**
   * The most general supertype that declares the disposers and whose implementations all need them;
   * or else the class itself. A proposal also goes to a supertype under which the class is handed
   * out.
   */
  ClassInfo bearer() {
    ClassInfo bearer = type;
    MethodInfo factory = model.proposes() ? factoryOfSupertype(type, type) : null;
    for (ClassInfo parent : model.hierarchy().supertypes(type)) {
      boolean declares =
          OwnershipContext.isChecked(parent)
              && parent.canonicalName() != null
              && model.hierarchy().isSubtype(bearer, parent.name())
              && names().stream()
                  .allMatch(name -> FieldDisposal.disposer(model, parent, name) != null);
      boolean handedOut =
          factory != null && factory.returnType().getInternalName().equals(parent.name());
      if (declares && conflict(parent) == null && (handedOut || isNeededByAll(parent))) {
        bearer = parent;
      }
    }
    return bearer;
  }

  /** Whether each implementation has a field of which all the disposers dispose. */
  boolean isNeededByAll(ClassInfo parent) {
    return parent.equals(type)
        || model.context().subtypes().of(parent).stream()
            .filter(subtype -> !subtype.isAbstract())
            .allMatch(
                subtype ->
                    model.hierarchy().supertypes(subtype).stream()
                        .filter(OwnershipContext::isChecked)
                        .flatMap(holder -> holder.fields().stream())
                        .anyMatch(
                            field ->
                                !field.isStatic()
                                    && !model.owed(field).isEmpty()
                                    && DisposerChooser.disposal(
                                            model, proofs, field, List.of(disposer))
                                        .holds()));
  }

  /** Why the checker would reject the obligation on that type; null if it would not. */
  @Nullable String conflict(ClassInfo bearer) {
    if (model.resources().isExempt(bearer)) {
      return "is declared to need no closing";
    }
    for (ClassInfo subtype : model.context().subtypes().of(bearer)) {
      List<String> theirs = model.resources().of(subtype);
      if (!theirs.isEmpty() && !theirs.equals(List.of(disposer))) {
        return "has the subclass " + subtype + ", whose obligation is another";
      }
      if (subtype.isLambda()) {
        return "is implemented by a lambda, whose obligation the checker does not follow";
      }
    }
    return null;
  }

  /**
   * Why the obligation on that type would draw warnings where nothing leaks; null if it would not.
   */
  @Nullable String cost(ClassInfo bearer) {
    if (!model.hierarchy().isComplete(bearer)) {
      return "may inherit an obligation from a missing class";
    }
    boolean byContract =
        disposer.equals("close")
            && model.resources().isAutoCloseable(Type.getObjectType(type.name()));
    for (String name : byContract ? List.<String>of() : names()) {
      if (type.methods(name).stream()
          .flatMap(method -> model.hierarchy().overridden(method).stream())
          .anyMatch(parent -> !parent.owner().isInput())) {
        return "is closed by " + name + ", which libraries call where the checker cannot see";
      }
    }
    for (ClassInfo subtype : model.context().subtypes().of(bearer)) {
      MethodInfo factory = factoryOfSupertype(subtype, bearer);
      if (factory != null) {
        return "is returned by " + factory + " under a type that would not have the obligation";
      }
      if (model.typeArguments().contains(subtype)) {
        return "is used as a type argument, which the checker forbids for a resource";
      }
    }
    return null;
  }

  private List<String> names() {
    return RequiredCall.alternatives(disposer);
  }

  /** A method that returns a new instance as something which is no resource. */
  private @Nullable MethodInfo factoryOfSupertype(ClassInfo subtype, ClassInfo bearer) {
    for (MethodInfo constructor : subtype.methods("<init>")) {
      for (InstructionSite site : model.context().uses().callsNaming(constructor)) {
        AbstractInsnNode next = InstructionQueries.following(site.insn());
        if (next != null && next.getOpcode() == Opcodes.ARETURN && !site.method().isSynthetic()) {
          ClassInfo result = model.hierarchy().classOf(site.method().returnType());
          if (result != null
              && !model.hierarchy().isSubtype(result, bearer.name())
              && model.resources().of(result).isEmpty()) {
            return site.method();
          }
        }
      }
    }
    return null;
  }
}
