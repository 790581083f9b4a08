package dev.stubsmith.infer.ownership.prove;

import dev.stubsmith.infer.contracts.AnnotationSource;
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
import dev.stubsmith.infer.ownership.model.ResultHolders;
import dev.stubsmith.infer.ownership.model.TypeVariableUses;
import dev.stubsmith.infer.ownership.track.AliasInterpreter.AliasTag;
import dev.stubsmith.infer.ownership.track.ClosedFlagGuard;
import dev.stubsmith.infer.ownership.track.TrackedPoint;
import dev.stubsmith.infer.ownership.track.TypestateTracker;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * The prover of {@code @EnsuresCalledMethods} for one body: a typestate analysis of whether a
 * method has been called on an expression, or a field cleared. Like the Called Methods Checker it
 * follows an expression, not an object.
 */
final class CalledMethodsProver
    implements TypestateTracker.Typestate<CalledMethodsProver.CallState> {
  enum CallState {
    NOT_CALLED,
    /** Not seen to be called, but handed to code that may have done so. */
    PERHAPS,
    /** The field was emptied before the call, so its being null no longer tells. */
    DROPPED,
    /** Called on a copy, or on an earlier run, or before a call that makes the checker forget. */
    CALLED_UNSEEN,
    CALLED;

    boolean isCalled() {
      return this == CALLED || this == CALLED_UNSEEN;
    }
  }

  private enum CallTypestate {
    RETURNS,
    THROWS,
    STORE
  }

  private final ProofBuilder attempt;
  private final OwnershipContext model;
  private final MethodFlow flow;
  private final ResourceExpression subject;
  private final String name;
  private final CallTypestate check;
  private final int store;
  private final String what;

  private CalledMethodsProver(
      ProofBuilder attempt,
      ResourceExpression subject,
      String name,
      CallTypestate check,
      int store) {
    this.attempt = attempt;
    this.model = attempt.model();
    this.flow = attempt.flow();
    this.subject = subject;
    this.name = name;
    this.check = check;
    this.store = store;
    this.what = name + " on " + subject.describe(flow.method());
  }

  static OwnershipProof atExits(
      ProofBuilder attempt, ResourceExpression subject, String name, boolean onThrow) {
    return new CalledMethodsProver(
            attempt, subject, name, onThrow ? CallTypestate.THROWS : CallTypestate.RETURNS, -1)
        .prove();
  }

  static OwnershipProof atStore(ProofBuilder attempt, MethodGoal.ClearsField goal) {
    int store = goal.store().index();
    return new CalledMethodsProver(
            attempt, ResourceExpression.of(goal.field()), goal.name(), CallTypestate.STORE, store)
        .prove();
  }

  private OwnershipProof prove() {
    OptionalInt origin =
        subject.field() == null
            ? OptionalInt.of(ValueOrigins.ofArgument(subject.argument()))
            : OptionalInt.empty();
    attempt.walk(origin, CallState.NOT_CALLED, this);
    int slot = InstructionQueries.slotOf(flow.method(), subject.argument());
    for (int index = 0; index < flow.size(); index++) {
      if (flow.insn(index) instanceof VarInsnNode local
          && local.getOpcode() == Opcodes.ASTORE
          && local.var == slot) {
        attempt.flaw(Status.UNVERIFIABLE, index, "reassigns the parameter", null);
      }
    }
    return attempt.conclude();
  }

  @Override
  public CallState after(TrackedPoint at, CallState state) {
    if (at.insn() instanceof MethodInsnNode call) {
      return afterCall(at, call, state);
    }
    if (reopens(at)) {
      return CallState.NOT_CALLED;
    }
    if (!isSubjectField(at)) {
      boolean storedAway = at.insn() instanceof FieldInsnNode && at.operandCount() > 1;
      return storedAway && at.followsLast() ? doubt(state) : state;
    }
    if (at.insn().getOpcode() == Opcodes.GETFIELD) {
      at.followResult(state == CallState.DROPPED ? AliasTag.NONE : AliasTag.SELF);
      return state;
    }
    if (at.index() == store) {
      judge(at, state, "overwrites the field");
    }
    if (!InstructionQueries.isNull(flow, flow.operand(at.index(), 1))) {
      // Older copies may still be closed, and that says nothing about the new value.
      if (check != CallTypestate.STORE) {
        attempt.flaw(Status.UNPROVED, at.index(), "gives the field a new value", null);
      }
      return CallState.NOT_CALLED;
    }
    return state.isCalled() ? CallState.CALLED : CallState.DROPPED;
  }

  private CallState afterCall(TrackedPoint at, MethodInsnNode call, CallState state) {
    MethodInfo callee = model.callee(call);
    if (isTheCall(at, call)) {
      attempt.witness(at.index(), "calls " + what, null);
      // The checker does not count a call on a value whose type is a type variable.
      return called(
          state, at.mark(0) == AliasTag.SELF && !TypeVariableUses.isAny(flow.method(), subject));
    }
    CallsMethod goal = callee == null ? null : helper(at, callee);
    OwnershipProof proof = goal == null ? null : attempt.ask(goal);
    if (goal != null && proof != null && proof.isWitnessed()) {
      attempt.rely(goal, proof);
      attempt.witness(at.index(), "calls " + callee + ", which calls " + name, goal);
      int position = goal.subject().argument();
      boolean direct =
          goal.subject().field() != null
              || (at.mark(position) == AliasTag.SELF && !isUpcast(at, goal.method(), position));
      return called(state, direct && proof.holds());
    }
    if (state.isCalled() && reopens(at)) {
      return CallState.PERHAPS;
    }
    if (state == CallState.CALLED && forgets(at, callee)) {
      return CallState.CALLED_UNSEEN;
    }
    boolean unclear =
        proof == null
            ? callee == null && IntStream.range(1, at.operandCount()).anyMatch(at::follows)
            : proof.status() == Status.UNPROVED && !isUseOfSubject(at);
    return unclear ? doubt(state) : state;
  }

  /**
   * An upcast hides the expression from the checker, and leaves no instruction. It shows in that
   * the call passes over a closer overload.
   */
  private boolean isUpcast(TrackedPoint at, MethodInfo callee, int position) {
    Type type = StaticTypes.of(flow, flow.operand(at.index(), position));
    ClassInfo given = model.context().program().find(type.getInternalName());
    List<Type> chosen = callee.argumentTypes();
    return given != null
        && callee.owner().methods(callee.name()).stream()
            .map(MethodInfo::argumentTypes)
            .filter(types -> types.size() == chosen.size())
            .map(types -> types.get(position))
            .filter(other -> other.getSort() == Type.OBJECT && !other.equals(chosen.get(position)))
            .map(other -> model.context().program().find(other.getInternalName()))
            .anyMatch(
                other ->
                    other != null
                        && model.hierarchy().isSubtype(given, other.name())
                        && model
                            .hierarchy()
                            .isSubtype(other, chosen.get(position).getInternalName()));
  }

  /** Whether the subject is the receiver, and the instruction may give it a new resource. */
  private boolean reopens(TrackedPoint at) {
    // A disposer that passes the call on to its superclass has done its part, whatever follows.
    if (!subject.equals(ResourceExpression.RECEIVER)
        || !at.isThis(0)
        || flow.method().name().equals(name)) {
      return false;
    }
    if (at.insn().getOpcode() == Opcodes.PUTFIELD) {
      return model.resources().mayBeResource(flow, flow.operand(at.index(), 1));
    }
    return at.insn() instanceof MethodInsnNode
        && model.hierarchy().supertypes(flow.method().owner()).stream()
            .flatMap(type -> type.fields().stream())
            .filter(field -> !field.isStatic() && !model.resources().of(field).isEmpty())
            .anyMatch(
                field ->
                    model.releases().by(flow, at.index(), ResultHolders.HolderLink.of(field))
                        == Status.UNPROVED);
  }

  private CallState called(CallState state, boolean seen) {
    return seen || (state == CallState.CALLED && !isAssignable())
        ? CallState.CALLED
        : CallState.CALLED_UNSEEN;
  }

  /** An overload such as {@code close(boolean)} counts only by what it does. */
  private boolean isTheCall(TrackedPoint at, MethodInsnNode call) {
    return call.getOpcode() != Opcodes.INVOKESTATIC
        && at.follows(0)
        && FieldDisposal.isCallOf(model, call, name);
  }

  private static boolean isUseOfSubject(TrackedPoint at) {
    return at.insn().getOpcode() != Opcodes.INVOKESTATIC && at.follows(0);
  }

  /** The promise by which the callee would do the job. */
  private @Nullable CallsMethod helper(TrackedPoint at, MethodInfo callee) {
    for (int position = 0; position < at.operandCount(); position++) {
      if (at.follows(position) && !callee.isConstructor()) {
        return new CallsMethod(callee, ResourceExpression.of(position), name, false);
      }
    }
    FieldInfo field = subject.field();
    boolean seesField =
        field != null
            && !callee.isStatic()
            && at.isThis(0)
            && model.hierarchy().isSubtype(callee.owner(), field.owner().name());
    return seesField ? new CallsMethod(callee, subject, name, false) : null;
  }

  /** The checker drops what it knows about an assignable field at a call with side effects. */
  private boolean forgets(TrackedPoint at, @Nullable MethodInfo callee) {
    if (!isAssignable()
        || (callee != null && (callee.isConstructor() || model.written().isTrustedPure(callee)))) {
      return false;
    }
    // At an assignment it looks at what it knew before the right-hand side.
    return store < 0 || !flow.insn(store).equals(InstructionQueries.following(at.insn()));
  }

  private boolean isAssignable() {
    return subject.field() != null && !subject.field().isFinal();
  }

  private boolean isSubjectField(TrackedPoint at) {
    return subject.field() != null
        && at.insn() instanceof FieldInsnNode
        && at.isThis(0)
        && subject.field().equals(model.field(at.insn()));
  }

  private static CallState doubt(CallState state) {
    return state == CallState.NOT_CALLED ? CallState.PERHAPS : state;
  }

  @Override
  public CallState thrown(TrackedPoint at, CallState before, CallState after) {
    if (!(at.insn() instanceof MethodInsnNode call) || isTheCall(at, call)) {
      return after;
    }
    MethodInfo callee = model.callee(call);
    CallsMethod goal = callee == null ? null : helper(at, callee);
    if (goal == null || before == CallState.CALLED || !attempt.ask(goal).isWitnessed()) {
      return before;
    }
    OwnershipProof proof = attempt.ask(goal.when(true));
    if (!proof.isTrue()) {
      return before;
    }
    attempt.rely(goal.when(true), proof);
    return proof.holds() ? after : CallState.CALLED_UNSEEN;
  }

  @Override
  public CallState whenNull(CallState state) {
    return state == CallState.DROPPED ? CallState.CALLED_UNSEEN : CallState.CALLED;
  }

  @Override
  public CallState branch(TrackedPoint at, CallState state, boolean jumps) {
    int opcode = at.insn().getOpcode();
    if (state == CallState.CALLED || (opcode != Opcodes.IFEQ && opcode != Opcodes.IFNE)) {
      return state;
    }
    boolean answer = jumps == (opcode == Opcodes.IFNE);
    AbstractInsnNode test = flow.soleSource(flow.operand(at.index(), 0));
    if (test == null) {
      return state;
    }
    MethodInfo query = model.callee(test);
    if (query != null
        && !query.isStatic()
        && isSubject(flow.operand(flow.indexOf(test), 0))
        && model.written().meaningCalled(query, answer, name).stream()
            .anyMatch(declared -> declared.source() != AnnotationSource.BUILT_IN)) {
      return CallState.CALLED;
    }
    return ClosedFlagGuard.hasRunBefore(model, flow, test, answer)
        ? CallState.CALLED_UNSEEN
        : state;
  }

  private boolean isSubject(ValueOrigins value) {
    AbstractInsnNode source = flow.soleSource(value);
    return subject.field() == null
        ? value.isOnly(ValueOrigins.ofArgument(subject.argument()))
        : source != null
            && subject.field().equals(model.field(source))
            && InstructionQueries.isThis(flow, flow.indexOf(source), 0);
  }

  @Override
  public void returns(TrackedPoint at, CallState state) {
    if (check == CallTypestate.RETURNS) {
      judge(at, state, "returns");
    }
  }

  @Override
  public boolean watchesEscapes() {
    return check == CallTypestate.THROWS;
  }

  @Override
  public void escapes(TrackedPoint at, CallState state) {
    String event =
        at.insn() instanceof MethodInsnNode call
            ? "lets an exception from " + InstructionQueries.describe(call) + " through"
            : "throws";
    judge(at, state, event);
  }

  private void judge(TrackedPoint at, CallState state, String event) {
    if (state == CallState.CALLED_UNSEEN) {
      String action = event + " where the checker cannot tell that it has called " + what;
      attempt.flaw(Status.UNVERIFIABLE, at.index(), action, null);
    } else if (state != CallState.CALLED) {
      Status status = state == CallState.PERHAPS || at.isQuiet() ? Status.UNPROVED : Status.BROKEN;
      attempt.flaw(status, at.index(), event + " without having called " + what, null);
    }
  }
}
