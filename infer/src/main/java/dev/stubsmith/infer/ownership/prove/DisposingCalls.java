package dev.stubsmith.infer.ownership.prove;

import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.flow.StaticTypes;
import dev.stubsmith.infer.flow.ValueOrigins;
import dev.stubsmith.infer.ownership.model.InstructionQueries;
import dev.stubsmith.infer.ownership.model.MethodGoal;
import dev.stubsmith.infer.ownership.model.MethodGoal.CallsMethod;
import dev.stubsmith.infer.ownership.model.OwnershipContext;
import dev.stubsmith.infer.ownership.model.OwnershipProof;
import dev.stubsmith.infer.ownership.model.OwnershipProof.Status;
import dev.stubsmith.infer.ownership.model.ResourceExpression;
import dev.stubsmith.infer.ownership.model.TypeVariableUses;
import dev.stubsmith.infer.ownership.track.AliasInterpreter.AliasTag;
import dev.stubsmith.infer.ownership.track.ElementLoops;
import dev.stubsmith.infer.ownership.track.ExceptionEdges;
import dev.stubsmith.infer.ownership.track.TrackedPoint;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.LambdaInsn;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * A recogniser of the instructions that call a method on an expression: directly, or through a
 * helper, a lambda that a helper runs, variable arguments, or a collection's {@code forEach}.
 */
final class DisposingCalls {
  /** Whether an instruction makes the call, and whether the checker can tell. */
  enum CallEvidence {
    NONE,
    /** It hands the subject to code that may make the call. */
    UNCLEAR,
    UNSEEN,
    SEEN;

    boolean isCalled() {
      return this == UNSEEN || this == SEEN;
    }
  }

  /** What is known of the ways to the subject, at a point on a path. */
  enum SubjectAccess {
    /** Only tagged values are it: the field has been given another value, or null. */
    COPIES,
    /** So is the field, for a method that is called on the receiver. */
    FIELD,
    /** So is any earlier read of the field. */
    ANY
  }

  /**
   * The goal by which a callee would make the call.
   *
   * @param seen whether the checker would follow the annotation of that goal
   */
  private record Delegation(CallsMethod goal, boolean seen) {}

  private final ProofBuilder attempt;
  private final OwnershipContext model;
  private final MethodFlow flow;
  private final ResourceExpression subject;
  private final String name;

  DisposingCalls(ProofBuilder attempt, ResourceExpression subject, String name) {
    this.attempt = attempt;
    this.model = attempt.model();
    this.flow = attempt.flow();
    this.subject = subject;
    this.name = name;
  }

  /**
   * What the call has done if it returns.
   *
   * @param usable whether a callee's proof may be relied on
   */
  CallEvidence onReturn(TrackedPoint at, SubjectAccess access, Predicate<OwnershipProof> usable) {
    if (isDirect(at)) {
      attempt.witness(at.index(), "calls " + name + " on " + subject.describe(flow.method()), null);
      // The checker does not count a call on a value whose type is a type variable.
      return at.mark(0) == AliasTag.SELF && !TypeVariableUses.isAny(flow.method(), subject)
          ? CallEvidence.SEEN
          : CallEvidence.UNSEEN;
    }
    if (closesEachElement(at)) {
      attempt.witness(at.index(), "calls " + name + " on each element", null);
      return CallEvidence.UNSEEN;
    }
    boolean unclear =
        model.callee(at.insn()) == null
            && IntStream.range(1, at.operandCount()).anyMatch(at::follows);
    for (Delegation delegation : delegations(at, access, usable)) {
      OwnershipProof proof = attempt.ask(delegation.goal());
      if (proof.isWitnessed() && usable.test(proof)) {
        attempt.witness(
            at.index(),
            "calls " + delegation.goal().method() + ", which calls " + delegation.goal().name(),
            delegation.goal());
        return rely(delegation, delegation.goal(), proof);
      }
      unclear |=
          proof.status() == Status.UNPROVED
              && (at.insn().getOpcode() == Opcodes.INVOKESTATIC || !at.follows(0));
    }
    return unclear ? CallEvidence.UNCLEAR : CallEvidence.NONE;
  }

  /** What the call has done if it throws an exception that the checker follows. */
  CallEvidence onThrow(TrackedPoint at, SubjectAccess access, Predicate<OwnershipProof> usable) {
    if (isDirect(at)) {
      return onReturn(at, access, usable);
    }
    for (Delegation delegation : delegations(at, access, usable)) {
      CallsMethod goal = delegation.goal().when(true);
      OwnershipProof proof =
          attempt.ask(delegation.goal()).isWitnessed() ? attempt.ask(goal) : null;
      if (proof != null && proof.isTrue() && usable.test(proof)) {
        return rely(
            goal.subject().elements() ? new Delegation(goal, false) : delegation, goal, proof);
      }
    }
    return CallEvidence.NONE;
  }

  /**
   * Whether the call may throw an unchecked exception, by the inputs' own code, with the subject
   * still open.
   */
  boolean mayThrowUncheckedFirst(TrackedPoint at, SubjectAccess access) {
    return !isDirect(at)
        && ExceptionEdges.mayThrowUnchecked(model, model.callee(at.insn()))
        && delegations(at, access, proof -> true).stream()
            .map(Delegation::goal)
            .noneMatch(
                goal ->
                    attempt
                        .ask(
                            new MethodGoal.CallsDespiteUnchecked(
                                goal.method(), goal.subject(), goal.name()))
                        .isTrue());
  }

  private CallEvidence rely(Delegation delegation, CallsMethod goal, OwnershipProof proof) {
    attempt.trust(proof.contracts());
    proof.flagsReliedOn().forEach(attempt::need);
    if (goal.name().equals(name)) {
      attempt.need(goal);
    }
    return delegation.seen() && proof.holds() ? CallEvidence.SEEN : CallEvidence.UNSEEN;
  }

  /** An overload such as {@code close(boolean)} counts only by what it does. */
  private boolean isDirect(TrackedPoint at) {
    return at.insn() instanceof MethodInsnNode call
        && call.getOpcode() != Opcodes.INVOKESTATIC
        && at.follows(0)
        && FieldDisposal.isCallOf(model, call, name);
  }

  private List<Delegation> delegations(
      TrackedPoint at, SubjectAccess access, Predicate<OwnershipProof> usable) {
    MethodInfo callee = model.callee(at.insn());
    List<Delegation> found = new ArrayList<>();
    if (callee == null || callee.isConstructor()) {
      return found;
    }
    for (int position = 0; position < at.operandCount(); position++) {
      ValueOrigins operand = flow.operand(at.index(), position);
      if (at.follows(position)) {
        boolean seen = at.mark(position) == AliasTag.SELF && !isUpcast(at, callee, position);
        found.add(
            new Delegation(
                new CallsMethod(callee, ResourceExpression.of(position), name, false), seen));
      } else if (access == SubjectAccess.ANY
          && subject.elements()
          && subject.field() == null
          && isSubject(operand)) {
        found.add(
            new Delegation(
                new CallsMethod(callee, ResourceExpression.of(position).eachElement(), name, false),
                false));
      } else if (access == SubjectAccess.ANY
          && flow.soleSource(operand) instanceof LambdaInsn lambda
          && closesCaptured(lambda, usable)) {
        found.add(
            new Delegation(
                new CallsMethod(callee, ResourceExpression.of(position), lambda.name, false),
                false));
      }
    }
    if (access == SubjectAccess.ANY
        && !subject.elements()
        && ElementLoops.passesAmongVarargs(flow, at.index(), callee, this::isSubject)) {
      found.add(
          new Delegation(
              new CallsMethod(
                  callee, ResourceExpression.of(at.operandCount() - 1).eachElement(), name, false),
              true));
    }
    if (access != SubjectAccess.COPIES && at.isThis(0) && seesField(callee)) {
      found.add(new Delegation(new CallsMethod(callee, subject, name, false), true));
    }
    return found;
  }

  private boolean seesField(MethodInfo method) {
    FieldInfo field = subject.field();
    return field != null
        && !method.isStatic()
        && model.hierarchy().isSubtype(method.owner(), field.owner().name());
  }

  private boolean isSubject(ValueOrigins value) {
    return subject.isValue(model.hierarchy(), flow, value);
  }

  /** Whether running the lambda makes the call, however it ends. */
  private boolean closesCaptured(LambdaInsn lambda, Predicate<OwnershipProof> usable) {
    MethodInsnNode call = InstructionQueries.target(lambda);
    MethodInfo target = call == null ? null : model.callee(call);
    int index = flow.indexOf(lambda);
    for (int position = 0;
        call != null
            && target != null
            && !target.isConstructor()
            && position < flow.operandCount(index);
        position++) {
      ResourceExpression inTarget = null;
      if (!subject.elements() && isSubject(flow.operand(index, position))) {
        if (position == 0 && !target.isStatic() && FieldDisposal.isCallOf(model, call, name)) {
          return true;
        }
        inTarget = ResourceExpression.of(position);
      } else if (position == 0 && flow.isThis(index, 0) && seesField(target)) {
        inTarget = subject;
      }
      if (inTarget != null && alwaysCalls(new CallsMethod(target, inTarget, name, false), usable)) {
        return true;
      }
    }
    return false;
  }

  private boolean alwaysCalls(CallsMethod goal, Predicate<OwnershipProof> usable) {
    OwnershipProof proof = attempt.ask(goal);
    if (!proof.isWitnessed() || !usable.test(proof) || !attempt.ask(goal.when(true)).isTrue()) {
      return false;
    }
    attempt.trust(proof.contracts());
    proof.flagsReliedOn().forEach(attempt::need);
    return true;
  }

  /** An exception out of the callback would leave the later elements open. */
  private boolean closesEachElement(TrackedPoint at) {
    if (!subject.elements()
        || !(at.insn() instanceof MethodInsnNode call)
        || !call.name.equals("forEach")
        || model.containers().access(call) == null
        || !(flow.soleSource(InstructionQueries.lastOperand(flow, at.index()))
            instanceof LambdaInsn lambda)) {
      return false;
    }
    MethodInfo action = lambda.lambda().methods().get(0);
    return new ElementLoops(model, flow, subject).isAllElements(flow.operand(at.index(), 0), false)
        && !ExceptionEdges.mayThrowUnchecked(model, action)
        && attempt
            .ask(
                new CallsMethod(
                    action, ResourceExpression.of(action.argumentTypes().size() - 1), name, false))
            .isWitnessed();
  }

  /**
   * An upcast hides the expression from the checker, and leaves no instruction. It shows in that
   * the call passes over a closer overload.
   */
  private boolean isUpcast(TrackedPoint at, MethodInfo callee, int position) {
    ClassInfo given =
        model.hierarchy().classOf(StaticTypes.of(flow, flow.operand(at.index(), position)));
    List<Type> chosen = callee.argumentTypes();
    return given != null
        && callee.owner().methods(callee.name()).stream()
            .map(MethodInfo::argumentTypes)
            .filter(types -> types.size() == chosen.size())
            .map(types -> types.get(position))
            .filter(other -> !other.equals(chosen.get(position)))
            .map(model.hierarchy()::classOf)
            .anyMatch(
                other ->
                    other != null
                        && model.hierarchy().isSubtype(given, other.name())
                        && model
                            .hierarchy()
                            .isSubtype(other, chosen.get(position).getInternalName()));
  }
}
