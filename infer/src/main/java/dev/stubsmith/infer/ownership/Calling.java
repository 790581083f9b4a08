package dev.stubsmith.infer.ownership;

import dev.stubsmith.infer.flow.Flow;
import dev.stubsmith.infer.flow.Origins;
import dev.stubsmith.infer.flow.StaticTypes;
import dev.stubsmith.infer.ownership.Marks.Mark;
import dev.stubsmith.infer.ownership.Proof.Status;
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
 * Proves that a method has been called on a subject: {@link Goal.Calls} and {@link Goal.Clears} of
 * one body. Like the Called Methods Checker it follows an expression, not an object.
 */
final class Calling implements Walk.Rules<Calling.State> {
  enum State {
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

  private enum Check {
    RETURNS,
    THROWS,
    STORE
  }

  private final Inquiry inquiry;
  private final Model model;
  private final Flow flow;
  private final Subject subject;
  private final String name;
  private final Check check;
  private final int store;
  private final String what;

  private Calling(Inquiry inquiry, Subject subject, String name, Check check, int store) {
    this.inquiry = inquiry;
    this.model = inquiry.model();
    this.flow = inquiry.flow();
    this.subject = subject;
    this.name = name;
    this.check = check;
    this.store = store;
    this.what = name + " on " + subject.describe(flow.method());
  }

  static Proof atExits(Inquiry inquiry, Subject subject, String name, boolean onThrow) {
    return new Calling(inquiry, subject, name, onThrow ? Check.THROWS : Check.RETURNS, -1).prove();
  }

  static Proof atStore(Inquiry inquiry, Goal.Clears goal) {
    int store = goal.store().index();
    return new Calling(inquiry, Subject.of(goal.field()), goal.name(), Check.STORE, store).prove();
  }

  private Proof prove() {
    OptionalInt origin =
        subject.field() == null
            ? OptionalInt.of(Origins.ofArgument(subject.argument()))
            : OptionalInt.empty();
    inquiry.walk(origin, State.NOT_CALLED, this);
    int slot = Code.slotOf(flow.method(), subject.argument());
    for (int index = 0; index < flow.size(); index++) {
      if (flow.insn(index) instanceof VarInsnNode local
          && local.getOpcode() == Opcodes.ASTORE
          && local.var == slot) {
        inquiry.flaw(Status.UNVERIFIABLE, index, "reassigns the parameter", null);
      }
    }
    return inquiry.conclude();
  }

  @Override
  public State after(Point at, State state) {
    if (at.insn() instanceof MethodInsnNode call) {
      return afterCall(at, call, state);
    }
    if (reopens(at)) {
      return State.NOT_CALLED;
    }
    if (!isSubjectField(at)) {
      boolean storedAway = at.insn() instanceof FieldInsnNode && at.operandCount() > 1;
      return storedAway && at.followsLast() ? doubt(state) : state;
    }
    if (at.insn().getOpcode() == Opcodes.GETFIELD) {
      at.followResult(state == State.DROPPED ? Mark.NONE : Mark.SELF);
      return state;
    }
    if (at.index() == store) {
      judge(at, state, "overwrites the field");
    }
    if (!Code.isNull(flow, flow.operand(at.index(), 1))) {
      // Older copies may still be closed, and that says nothing about the new value.
      if (check != Check.STORE) {
        inquiry.flaw(Status.UNPROVED, at.index(), "gives the field a new value", null);
      }
      return State.NOT_CALLED;
    }
    return state.isCalled() ? State.CALLED : State.DROPPED;
  }

  private State afterCall(Point at, MethodInsnNode call, State state) {
    MethodInfo callee = model.callee(call);
    if (isTheCall(at, call)) {
      inquiry.witness(at.index(), "calls " + what, null);
      // The checker does not count a call on a value whose type is a type variable.
      return called(state, at.mark(0) == Mark.SELF && !TypeVariables.isAny(flow.method(), subject));
    }
    Goal.Calls goal = callee == null ? null : helper(at, callee);
    Proof proof = goal == null ? null : inquiry.ask(goal);
    if (goal != null && proof != null && proof.isWitnessed()) {
      inquiry.rely(goal, proof);
      inquiry.witness(at.index(), "calls " + callee + ", which calls " + name, goal);
      int position = goal.subject().argument();
      boolean direct =
          goal.subject().field() != null
              || (at.mark(position) == Mark.SELF && !isUpcast(at, goal.method(), position));
      return called(state, direct && proof.holds());
    }
    if (state.isCalled() && reopens(at)) {
      return State.PERHAPS;
    }
    if (state == State.CALLED && forgets(at, callee)) {
      return State.CALLED_UNSEEN;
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
  private boolean isUpcast(Point at, MethodInfo callee, int position) {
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
  private boolean reopens(Point at) {
    // A disposer that passes the call on to its superclass has done its part, whatever follows.
    if (!subject.equals(Subject.RECEIVER) || !at.isThis(0) || flow.method().name().equals(name)) {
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
                    model.releases().by(flow, at.index(), Holding.Link.of(field))
                        == Status.UNPROVED);
  }

  private State called(State state, boolean seen) {
    return seen || (state == State.CALLED && !isAssignable()) ? State.CALLED : State.CALLED_UNSEEN;
  }

  /** An overload such as {@code close(boolean)} counts only by what it does. */
  private boolean isTheCall(Point at, MethodInsnNode call) {
    return call.getOpcode() != Opcodes.INVOKESTATIC
        && at.follows(0)
        && Disposals.isCallOf(model, call, name);
  }

  private static boolean isUseOfSubject(Point at) {
    return at.insn().getOpcode() != Opcodes.INVOKESTATIC && at.follows(0);
  }

  /** The promise by which the callee would do the job. */
  private Goal.@Nullable Calls helper(Point at, MethodInfo callee) {
    for (int position = 0; position < at.operandCount(); position++) {
      if (at.follows(position) && !callee.isConstructor()) {
        return new Goal.Calls(callee, Subject.of(position), name, false);
      }
    }
    FieldInfo field = subject.field();
    boolean seesField =
        field != null
            && !callee.isStatic()
            && at.isThis(0)
            && model.hierarchy().isSubtype(callee.owner(), field.owner().name());
    return seesField ? new Goal.Calls(callee, subject, name, false) : null;
  }

  /** The checker drops what it knows about an assignable field at a call with side effects. */
  private boolean forgets(Point at, @Nullable MethodInfo callee) {
    if (!isAssignable()
        || (callee != null && (callee.isConstructor() || model.written().isTrustedPure(callee)))) {
      return false;
    }
    // At an assignment it looks at what it knew before the right-hand side.
    return store < 0 || !flow.insn(store).equals(Code.following(at.insn()));
  }

  private boolean isAssignable() {
    return subject.field() != null && !subject.field().isFinal();
  }

  private boolean isSubjectField(Point at) {
    return subject.field() != null
        && at.insn() instanceof FieldInsnNode
        && at.isThis(0)
        && subject.field().equals(model.field(at.insn()));
  }

  private static State doubt(State state) {
    return state == State.NOT_CALLED ? State.PERHAPS : state;
  }

  @Override
  public State thrown(Point at, State before, State after) {
    if (!(at.insn() instanceof MethodInsnNode call) || isTheCall(at, call)) {
      return after;
    }
    MethodInfo callee = model.callee(call);
    Goal.Calls goal = callee == null ? null : helper(at, callee);
    if (goal == null || before == State.CALLED || !inquiry.ask(goal).isWitnessed()) {
      return before;
    }
    Proof proof = inquiry.ask(goal.when(true));
    if (!proof.isTrue()) {
      return before;
    }
    inquiry.rely(goal.when(true), proof);
    return proof.holds() ? after : State.CALLED_UNSEEN;
  }

  @Override
  public State whenNull(State state) {
    return state == State.DROPPED ? State.CALLED_UNSEEN : State.CALLED;
  }

  @Override
  public State branch(Point at, State state, boolean jumps) {
    int opcode = at.insn().getOpcode();
    if (state == State.CALLED || (opcode != Opcodes.IFEQ && opcode != Opcodes.IFNE)) {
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
        && model.written().meansCalled(query, answer, name)) {
      return State.CALLED;
    }
    return OnceGuard.hasRunBefore(model, flow, test, answer) ? State.CALLED_UNSEEN : state;
  }

  private boolean isSubject(Origins value) {
    AbstractInsnNode source = flow.soleSource(value);
    return subject.field() == null
        ? value.isOnly(Origins.ofArgument(subject.argument()))
        : source != null
            && subject.field().equals(model.field(source))
            && Code.isThis(flow, flow.indexOf(source), 0);
  }

  @Override
  public void returns(Point at, State state) {
    if (check == Check.RETURNS) {
      judge(at, state, "returns");
    }
  }

  @Override
  public boolean watchesEscapes() {
    return check == Check.THROWS;
  }

  @Override
  public void escapes(Point at, State state) {
    String event =
        at.insn() instanceof MethodInsnNode call
            ? "lets an exception from " + Code.describe(call) + " through"
            : "throws";
    judge(at, state, event);
  }

  private void judge(Point at, State state, String event) {
    if (state == State.CALLED_UNSEEN) {
      String action = event + " where the checker cannot tell that it has called " + what;
      inquiry.flaw(Status.UNVERIFIABLE, at.index(), action, null);
    } else if (state != State.CALLED) {
      Status status = state == State.PERHAPS || at.isQuiet() ? Status.UNPROVED : Status.BROKEN;
      inquiry.flaw(status, at.index(), event + " without having called " + what, null);
    }
  }
}
