package dev.stubsmith.infer.ownership.prove;

import dev.stubsmith.infer.fact.EvidenceStep;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.ownership.model.ContainerModels;
import dev.stubsmith.infer.ownership.model.InstructionQueries;
import dev.stubsmith.infer.ownership.model.MethodGoal;
import dev.stubsmith.infer.ownership.model.OwnershipContext;
import dev.stubsmith.infer.ownership.model.OwnershipProof;
import dev.stubsmith.infer.ownership.model.OwnershipProof.Status;
import dev.stubsmith.infer.ownership.model.TypeVariableUses;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.LambdaInsn;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.semantics.ElementAccess;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * The prover of {@code @AllowsResources}. The checker forbids a resource as a type argument because
 * it does not follow the values of type variables. That hides nothing in code which returns each
 * such value as soon as a call gives it, and which runs only generic code that does the same.
 */
public final class GenericCodeProver {
  /**
   * The JDK's generic types whose abstract methods only pass values between their callers and
   * implementers.
   */
  private static final Pattern FUNCTIONS =
      Pattern.compile(
          "java/util/function/\\w+|java/util/concurrent/Callable|java/lang/(Comparable|Class|Enum)|java/util/Objects");

  private final OwnershipContext model;
  private final ProofTable proofs;
  private final List<MethodInfo> methods = new ArrayList<>();
  private final Set<MethodInfo> seen = new HashSet<>();

  private GenericCodeProver(OwnershipContext model, ProofTable proofs) {
    this.model = model;
    this.proofs = proofs;
  }

  public static OwnershipProof prove(OwnershipContext model, ProofTable proofs, ClassInfo type) {
    GenericCodeProver prover = new GenericCodeProver(model, proofs);
    EvidenceStep at =
        new EvidenceStep(
            type.member(),
            type.sourceFile(),
            0,
            "hands on each value of a type variable that it gets");
    return prover.enter(type)
        ? prover.conclude(at)
        : OwnershipProof.of(
            Status.UNPROVED,
            new EvidenceStep(at.member(), at.file(), 0, "inherits generic code from a library"));
  }

  public static OwnershipProof prove(OwnershipContext model, ProofTable proofs, MethodInfo method) {
    GenericCodeProver prover = new GenericCodeProver(model, proofs);
    if (!TypeVariableUses.declaresOnlyUnbounded(method) || method.isOverridable()) {
      return OwnershipProof.of(
          Status.UNPROVED, method, "has a bounded type variable, or can be overridden");
    }
    prover.enter(method);
    return prover.conclude(
        method.step(method.firstLine(), "hands on each value of a type variable that it gets"));
  }

  /**
   * Whether the method, or generic code of the inputs that it runs, gets a value of a type variable
   * and does not return it at once.
   */
  static boolean mayDropValue(OwnershipContext model, ProofTable proofs, MethodInfo method) {
    GenericCodeProver prover = new GenericCodeProver(model, proofs);
    prover.enter(method);
    model.context().overrides().inputOverriders(method).forEach(prover::enter);
    for (int i = 0; i < prover.methods.size(); i++) {
      MethodFlow flow = model.context().flows().of(prover.methods.get(i));
      for (int index = 0; flow != null && index < flow.size(); index++) {
        if (flow.isReachable(index) && !prover.handsOn(flow, index) && prover.keeps(flow, index)) {
          return true;
        }
      }
    }
    return false;
  }

  private OwnershipProof conclude(EvidenceStep success) {
    for (int i = 0; i < methods.size(); i++) {
      MethodInfo method = methods.get(i);
      MethodFlow flow = model.context().flows().of(method);
      if (flow == null) {
        return OwnershipProof.of(Status.UNPROVED, method, "cannot be read");
      }
      for (int index = 0; index < flow.size(); index++) {
        if (flow.isReachable(index) && !handsOn(flow, index)) {
          return OwnershipProof.of(
              Status.UNPROVED, flow.step(index, "may drop a value of a type variable"));
        }
      }
    }
    return OwnershipProof.of(Status.HOLDS, success);
  }

  /** Returns whether all of the class's generic code is the project's. */
  private boolean enter(ClassInfo type) {
    for (ClassInfo parent : model.hierarchy().supertypes(type)) {
      if (OwnershipContext.isChecked(parent)) {
        parent.methods().stream()
            .filter(method -> !method.isStatic() && !method.has(Opcodes.ACC_BRIDGE))
            .forEach(this::enter);
      } else if (isGeneric(parent) && !FUNCTIONS.matcher(parent.name()).matches()) {
        return false;
      }
    }
    return model.hierarchy().isComplete(type);
  }

  private void enter(MethodInfo method) {
    if (!method.isAbstract() && seen.add(method)) {
      methods.add(method);
    }
  }

  private boolean handsOn(MethodFlow flow, int index) {
    if (flow.insn(index) instanceof LambdaInsn lambda) {
      lambda.lambda().methods().forEach(this::enter);
      return true;
    }
    if (!(flow.insn(index) instanceof MethodInsnNode call)) {
      return true;
    }
    MethodInfo callee = model.callee(call);
    return callee != null && runsOnlySuchCode(callee) && !keeps(flow, index);
  }

  /** Whether the instruction gives a value of a type variable that is not lent, nor handed on. */
  private boolean keeps(MethodFlow flow, int index) {
    MethodInfo callee = model.callee(flow.insn(index));
    return callee != null
        && isOfTypeVariable(callee)
        && !isReturned(flow, index)
        && !proofs.of(new MethodGoal.NotOwningResult(callee)).isTrue();
  }

  /** A lambda's body has no generic signature. */
  private static boolean isOfTypeVariable(MethodInfo callee) {
    return TypeVariableUses.isResult(callee)
        || (callee.isSynthetic() && callee.returnType().getInternalName().equals(Hierarchy.OBJECT));
  }

  /** After a cast the type is known, and the checker follows the value by itself. */
  private static boolean isReturned(MethodFlow flow, int index) {
    AbstractInsnNode next = InstructionQueries.following(flow.insn(index));
    return next != null
        && (next.getOpcode() == Opcodes.ARETURN || next.getOpcode() == Opcodes.CHECKCAST);
  }

  /** An overrider in a generic class is judged where that class gets its type arguments. */
  private boolean runsOnlySuchCode(MethodInfo callee) {
    ClassInfo owner = callee.owner();
    boolean sharesVariables =
        callee.isConstructor() && (owner.isInnerMember() || owner.canonicalName() == null);
    if (!callee.isSynthetic()
        && !sharesVariables
        && !TypeVariableUses.mentionsAny(callee.node().signature)
        && (callee.isStatic() || !isGeneric(owner))) {
      return true;
    }
    if (!OwnershipContext.isChecked(owner)) {
      ElementAccess access = model.containers().access(callee);
      return (FUNCTIONS.matcher(owner.name()).matches()
              && (callee.isAbstract() || !owner.isInterface()))
          || (access != null
              && access != ElementAccess.REMOVE
              && !ContainerModels.fillsUnseen(callee)
              && !callee.name().equals("stream"));
    }
    enter(callee);
    if (callee.node().signature != null && callee.node().signature.startsWith("<")) {
      model.context().overrides().inputOverriders(callee).forEach(this::enter);
    }
    return !callee.isConstructor() || enter(owner);
  }

  private static boolean isGeneric(ClassInfo type) {
    return type.node().signature != null && type.node().signature.startsWith("<");
  }
}
