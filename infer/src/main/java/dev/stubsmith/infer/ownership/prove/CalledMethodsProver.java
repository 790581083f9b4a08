package dev.stubsmith.infer.ownership.prove;

import dev.stubsmith.infer.contracts.AnnotationSource;
import dev.stubsmith.infer.contracts.DeclaredAnnotation;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.flow.ValueOrigins;
import dev.stubsmith.infer.ownership.model.InstructionQueries;
import dev.stubsmith.infer.ownership.model.MethodGoal;
import dev.stubsmith.infer.ownership.model.OwnershipContext;
import dev.stubsmith.infer.ownership.model.OwnershipProof;
import dev.stubsmith.infer.ownership.model.OwnershipProof.Status;
import dev.stubsmith.infer.ownership.model.ResourceExpression;
import dev.stubsmith.infer.ownership.prove.DisposingCalls.CallEvidence;
import dev.stubsmith.infer.ownership.prove.DisposingCalls.SubjectAccess;
import dev.stubsmith.infer.ownership.track.AliasInterpreter.AliasTag;
import dev.stubsmith.infer.ownership.track.ClosedFlagGuard;
import dev.stubsmith.infer.ownership.track.ElementLoops;
import dev.stubsmith.infer.ownership.track.ElementLoops.ElementLoop;
import dev.stubsmith.infer.ownership.track.ExceptionEdges;
import dev.stubsmith.infer.ownership.track.TrackedPoint;
import dev.stubsmith.infer.ownership.track.TypestateTracker;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.semantics.RequiredCall;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * The prover of {@code @EnsuresCalledMethods} and its kin for one body: a typestate analysis of
 * whether a method has been called on an expression. Like the Called Methods Checker it follows an
 * expression, not an object. Of a collection it follows one element, which stands for any.
 */
final class CalledMethodsProver
    implements TypestateTracker.Typestate<CalledMethodsProver.CallPath> {
  /**
   * What is known on a path.
   *
   * @param marked whether the path has met the event that the goal is about
   * @param refilled whether the field may have changed, so that older reads of it say nothing
   */
  record CallPath(CallState state, boolean marked, boolean refilled) {
    CallPath with(CallState changed) {
      return new CallPath(changed, marked, refilled);
    }

    CallPath mark() {
      return new CallPath(state, true, refilled);
    }

    CallPath refill(CallState changed) {
      return new CallPath(changed, marked, true);
    }

    SubjectAccess access() {
      if (state.isDetached() || state == CallState.SUCCEEDED) {
        return SubjectAccess.COPIES;
      }
      return refilled ? SubjectAccess.FIELD : SubjectAccess.ANY;
    }
  }

  /** Where the call must have been made. */
  private enum Checkpoint {
    RETURNS,
    THROWS,
    OVERWRITES,
    /** The exits of paths through one instruction. */
    PATHS_THROUGH,
    /** The exits of paths on which the inputs throw an unchecked exception. */
    UNCHECKED
  }

  private final ProofBuilder attempt;
  private final OwnershipContext model;
  private final MethodFlow flow;
  private final ResourceExpression subject;
  private final String name;
  private final Checkpoint check;
  private final int site;
  private final @Nullable ElementLoop loop;
  private final DisposingCalls calls;

  private CalledMethodsProver(
      ProofBuilder attempt,
      ResourceExpression subject,
      String name,
      Checkpoint check,
      int site,
      @Nullable ElementLoop loop) {
    this.attempt = attempt;
    this.model = attempt.model();
    this.flow = attempt.flow();
    this.subject = subject;
    this.name = name;
    this.check = check;
    this.site = site;
    this.loop = loop;
    this.calls = new DisposingCalls(attempt, subject, name);
  }

  static OwnershipProof atExits(
      ProofBuilder attempt, ResourceExpression subject, String name, boolean onThrow) {
    return prove(attempt, subject, name, onThrow ? Checkpoint.THROWS : Checkpoint.RETURNS, -1);
  }

  static OwnershipProof atOverwrites(ProofBuilder attempt, MethodGoal.ClearsField goal) {
    return prove(attempt, goal.subject(), goal.name(), Checkpoint.OVERWRITES, -1);
  }

  static OwnershipProof through(ProofBuilder attempt, MethodGoal.CallsOnPathsThrough goal) {
    return prove(
        attempt, goal.subject(), goal.name(), Checkpoint.PATHS_THROUGH, goal.site().index());
  }

  static OwnershipProof despiteUnchecked(
      ProofBuilder attempt, ResourceExpression subject, String name) {
    return prove(attempt, subject, name, Checkpoint.UNCHECKED, -1);
  }

  /** Whether a disposer calls the method of its own name on the subject. */
  static OwnershipProof forwarding(
      ProofBuilder attempt, ResourceExpression subject, boolean onThrow) {
    String name = attempt.flow().method().name();
    OwnershipProof proof = atExits(attempt, subject, name, onThrow);
    OwnershipProof unchecked =
        onThrow && proof.isTrue() ? despiteUnchecked(attempt.again(), subject, name) : proof;
    return unchecked.isTrue() ? proof : unchecked;
  }

  /** A body may have several loops over a collection, and any one of them may be the proof. */
  private static OwnershipProof prove(
      ProofBuilder attempt, ResourceExpression subject, String name, Checkpoint check, int site) {
    List<ElementLoop> loops =
        subject.elements()
            ? new ElementLoops(attempt.model(), attempt.flow(), subject).all()
            : List.of();
    if (loops.isEmpty()) {
      return new CalledMethodsProver(attempt, subject, name, check, site, null).prove();
    }
    Stream<OwnershipProof> proofs =
        loops.stream()
            .map(
                loop ->
                    new CalledMethodsProver(attempt.again(), subject, name, check, site, loop)
                        .prove());
    // An iterator's remove is judged by its own loop, and the others must not vouch for it.
    Comparator<OwnershipProof> byStatus = Comparator.comparing(OwnershipProof::status);
    return proofs
        .min(check == Checkpoint.PATHS_THROUGH ? byStatus.reversed() : byStatus)
        .orElseThrow();
  }

  private OwnershipProof prove() {
    OptionalInt origin = OptionalInt.empty();
    CallState start = CallState.NOT_CALLED;
    if (subject.elements()) {
      origin = loop == null ? origin : OptionalInt.of(loop.element());
      start = CallState.PENDING;
    } else if (subject.field() == null) {
      origin = OptionalInt.of(ValueOrigins.ofArgument(subject.argument()));
    } else if (flow.method().isConstructor()) {
      start = CallState.CALLED_UNSEEN;
    }
    attempt.walk(origin, new CallPath(start, false, false), this);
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
  public @Nullable CallPath made(TrackedPoint at, CallPath path) {
    return path.state() == CallState.PENDING ? path.with(CallState.NOT_CALLED) : null;
  }

  @Override
  public CallPath after(TrackedPoint at, CallPath before) {
    CallPath path = isMarking(at, before) ? before.mark() : before;
    if (loop != null
        && at.index() == loop.element()
        && check == Checkpoint.PATHS_THROUGH
        && !path.marked()
        && path.state() != CallState.PENDING) {
      // The loop has moved on from the element without meeting the instruction.
      return path.with(CallState.CALLED);
    }
    if (at.insn() instanceof MethodInsnNode call) {
      return afterCall(at, call, path);
    }
    if (reopens(at)) {
      return path.with(CallState.NOT_CALLED);
    }
    if (!isSubjectField(at)) {
      boolean storedAway = at.insn() instanceof FieldInsnNode && at.operandCount() > 1;
      return storedAway && at.followsLast() ? path.with(path.state().doubted()) : path;
    }
    if (at.insn().getOpcode() == Opcodes.GETFIELD) {
      at.followResult(path.access() == SubjectAccess.COPIES ? AliasTag.NONE : AliasTag.SELF);
      return path;
    }
    return afterStore(at, path);
  }

  private boolean isMarking(TrackedPoint at, CallPath path) {
    return check == Checkpoint.UNCHECKED
        ? ExceptionEdges.uncheckedThrownAt(model.context(), flow, at.index()) != null
        : at.index() == site && path.state() != CallState.PENDING;
  }

  private CallPath afterStore(TrackedPoint at, CallPath path) {
    CallState state = path.state();
    boolean ofNull = InstructionQueries.isNull(flow, flow.operand(at.index(), 1));
    if (check == Checkpoint.OVERWRITES) {
      attempt.witness(at.index(), "calls " + what() + " for each value that it overwrites", null);
      if (state == CallState.REPLACED || state == CallState.SUCCEEDED) {
        judge(at, state, "overwrites the field");
      } else if (state != CallState.CALLED) {
        attempt.beyondChecker(
            at.index(),
            "overwrites the field where the checker cannot tell that it calls " + what());
      }
    } else if (!ofNull && (check == Checkpoint.RETURNS || check == Checkpoint.THROWS)) {
      attempt.flaw(Status.UNPROVED, at.index(), "gives the field a new value", null);
    }
    if (check == Checkpoint.UNCHECKED && flow.method().isConstructor()) {
      return afterFirstStore(at, path);
    }
    if (ofNull) {
      return path.with(state.isCalled() ? CallState.CALLED : CallState.DROPPED);
    }
    if (!state.isCalled()) {
      return path.refill(CallState.REPLACED);
    }
    at.forgetAliases();
    return path.refill(CallState.NOT_CALLED);
  }

  /**
   * What a constructor makes is lost if it then throws. The checker reports that for a checked
   * exception, except that past a branch it forgets a field which is not final.
   */
  private CallPath afterFirstStore(TrackedPoint at, CallPath path) {
    if (!InstructionQueries.mayBeMade(flow, flow.operand(at.index(), 1))) {
      return path;
    }
    boolean forgotten =
        isAssignable()
            && IntStream.range(0, at.index()).anyMatch(index -> flow.successors(index).length > 1);
    return (forgotten ? path.mark() : path).with(CallState.NOT_CALLED);
  }

  private CallPath afterCall(TrackedPoint at, MethodInsnNode call, CallPath path) {
    CallState state = path.state();
    if (check == Checkpoint.OVERWRITES
        && subject.elements()
        && call.name.equals("clear")
        && model.refills().isOnCollection(flow, at.index(), subject)) {
      judge(at, state, "clears the collection");
    }
    CallEvidence evidence = calls.onReturn(at, path.access(), proof -> isUsable(proof, path));
    if (evidence.isCalled()) {
      return path.with(
          state.called(
              evidence == CallEvidence.SEEN || (state == CallState.CALLED && !isAssignable())));
    }
    if (refills(at, call)) {
      if (!state.isDetached() && !subject.elements()) {
        at.forgetAliases();
      }
      return path.refill(state.refilled());
    }
    if (state.isCalled() && reopens(at)) {
      return path.with(CallState.PERHAPS);
    }
    if (state == CallState.CALLED && forgets(at)) {
      return path.with(CallState.CALLED_UNSEEN);
    }
    return evidence == CallEvidence.UNCLEAR ? path.with(state.doubted()) : path;
  }

  /** Between setting a flag and closing, a helper that goes by that flag would close nothing. */
  private boolean isUsable(OwnershipProof proof, CallPath path) {
    return check != Checkpoint.PATHS_THROUGH
        || !path.marked()
        || proof.flagsReliedOn().stream()
            .noneMatch(flag -> flag.site().method().equals(flow.method()));
  }

  private boolean refills(TrackedPoint at, MethodInsnNode call) {
    boolean delegates =
        subject.field() != null
            && flow.isConstructorChain(at.index())
            && (call.owner.equals(flow.method().owner().name())
                || !subject.field().owner().equals(flow.method().owner()));
    return delegates || model.refills().by(flow, at.index(), subject);
  }

  /** Whether the subject is the receiver, and the instruction may give it a new resource. */
  private boolean reopens(TrackedPoint at) {
    // A disposer that passes the call on to its superclass has done its part, whatever follows.
    if (!subject.equals(ResourceExpression.RECEIVER)
        || !at.isThis(0)
        || RequiredCall.isMetBy(name, flow.method().name())) {
      return false;
    }
    if (at.insn().getOpcode() == Opcodes.PUTFIELD) {
      return model.resources().mayBeResource(flow, flow.operand(at.index(), 1));
    }
    return model.hierarchy().supertypes(flow.method().owner()).stream()
        .flatMap(type -> type.fields().stream())
        .filter(field -> !field.isStatic() && !model.owed(field).isEmpty())
        .anyMatch(field -> model.refills().by(flow, at.index(), model.contents(field)));
  }

  /** The checker drops what it knows about an assignable field at a call with side effects. */
  private boolean forgets(TrackedPoint at) {
    MethodInfo callee = model.callee(at.insn());
    if (!isAssignable()
        || (callee != null && (callee.isConstructor() || model.written().isTrustedPure(callee)))) {
      return false;
    }
    // At an assignment it looks at what it knew before the right-hand side.
    AbstractInsnNode next = InstructionQueries.following(at.insn());
    return check != Checkpoint.OVERWRITES
        || next == null
        || next.getOpcode() != Opcodes.PUTFIELD
        || !Objects.equals(subject.field(), model.field(next));
  }

  private boolean isAssignable() {
    return subject.field() != null && !subject.field().isFinal();
  }

  private boolean isSubjectField(TrackedPoint at) {
    return subject.field() != null
        && !subject.elements()
        && at.insn() instanceof FieldInsnNode
        && at.isThis(0)
        && subject.field().equals(model.field(at.insn()));
  }

  @Override
  public CallPath thrown(TrackedPoint at, CallPath before, CallPath after) {
    if (!(at.insn() instanceof MethodInsnNode call)) {
      return after;
    }
    CallEvidence evidence =
        before.state() == CallState.CALLED
            ? CallEvidence.NONE
            : calls.onThrow(at, before.access(), proof -> isUsable(proof, after));
    if (evidence.isCalled()) {
      return after.with(before.state().called(evidence == CallEvidence.SEEN));
    }
    return refills(at, call) ? after.refill(before.state().refilled()) : after.with(before.state());
  }

  @Override
  public @Nullable CallPath raised(TrackedPoint at, CallPath before) {
    return check == Checkpoint.UNCHECKED
            && !before.state().isCalled()
            && calls.mayThrowUncheckedFirst(at, before.access())
        ? before.mark()
        : null;
  }

  @Override
  public CallPath whenNull(CallPath path) {
    return path.with(path.state().called(true));
  }

  @Override
  public @Nullable CallPath branch(TrackedPoint at, CallPath path, boolean jumps) {
    CallState state = path.state();
    if (state == CallState.PENDING) {
      return new ElementLoops(model, flow, subject).isExhausted(loop, at.index(), jumps)
          ? null
          : path;
    }
    int opcode = at.insn().getOpcode();
    ValueOrigins tested = flow.operand(at.index(), 0);
    if (state == CallState.CALLED
        || (opcode != Opcodes.IFEQ && opcode != Opcodes.IFNE)
        || flow.soleSource(tested) == null) {
      return path;
    }
    boolean answer = jumps == (opcode == Opcodes.IFNE);
    int test = tested.get(0);
    MethodInfo query = model.callee(flow.insn(test));
    if (query != null
        && !query.isStatic()
        && path.access() == SubjectAccess.ANY
        && !subject.elements()
        && subject.isValue(model.hierarchy(), flow, flow.operand(test, 0))) {
      List<DeclaredAnnotation> meanings = model.written().meaningCalled(query, answer, name);
      return meanings.isEmpty()
          ? path
          : path.with(
              state.called(
                  meanings.stream().anyMatch(one -> one.source() != AnnotationSource.BUILT_IN)));
    }
    boolean setsItNow = check == Checkpoint.PATHS_THROUGH && path.marked() && test != site;
    return !state.isCalled() && !path.refilled() && !setsItNow && isClosedByFlag(test, answer)
        ? path.with(state.called(false))
        : path;
  }

  private boolean isClosedByFlag(int test, boolean answer) {
    List<MethodGoal.CallsOnPathsThrough> goals =
        new ClosedFlagGuard(model, flow, subject)
            .setters(test, answer).orElse(List.of()).stream()
                .map(setter -> new MethodGoal.CallsOnPathsThrough(setter, subject, name))
                .toList();
    boolean closed =
        !goals.isEmpty() && goals.stream().allMatch(goal -> attempt.ask(goal).isTrue());
    goals.stream().filter(goal -> closed).forEach(attempt::need);
    return closed;
  }

  @Override
  public void returns(TrackedPoint at, CallPath path) {
    boolean handedOver = at.follows(0) && !model.resources().ofResult(flow.method()).isEmpty();
    boolean judged =
        switch (check) {
          case RETURNS -> true;
          case THROWS -> false;
          case OVERWRITES -> path.state().isDetached() && !handedOver;
          case PATHS_THROUGH -> path.marked();
          case UNCHECKED ->
              path.marked()
                  && !flow.method().isConstructor()
                  && (subject.field() != null || name.equals(flow.method().name()));
        };
    if (judged) {
      judge(at, path.state(), "returns");
    }
  }

  @Override
  public boolean watchesEscapes() {
    return check != Checkpoint.RETURNS;
  }

  @Override
  public void escapes(TrackedPoint at, CallPath path) {
    if (check == Checkpoint.THROWS
        || path.marked()
        || (check == Checkpoint.OVERWRITES && path.state().isDetached())) {
      judge(
          at,
          path.state(),
          at.insn() instanceof MethodInsnNode call
              ? "lets an exception from " + InstructionQueries.describe(call) + " through"
              : "throws");
    }
  }

  private void judge(TrackedPoint at, CallState state, String event) {
    if (!state.isCalled()) {
      Status status = state == CallState.PERHAPS || at.isQuiet() ? Status.UNPROVED : Status.BROKEN;
      attempt.flaw(status, at.index(), event + " without having called " + what(), null);
    } else if (!subject.elements() && state == CallState.CALLED_UNSEEN) {
      attempt.beyondChecker(
          at.index(), event + " where the checker cannot tell that it has called " + what());
    }
  }

  private String what() {
    return name + " on " + subject.describe(flow.method());
  }
}
