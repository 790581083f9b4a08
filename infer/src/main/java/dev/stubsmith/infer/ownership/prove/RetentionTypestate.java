package dev.stubsmith.infer.ownership.prove;

import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.ownership.model.InstructionQueries;
import dev.stubsmith.infer.ownership.model.OwnershipContext;
import dev.stubsmith.infer.ownership.model.OwnershipProof.Status;
import dev.stubsmith.infer.ownership.model.ResultHolders.HolderLink;
import dev.stubsmith.infer.ownership.track.TrackedPoint;
import dev.stubsmith.infer.ownership.track.TypestateTracker;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.LambdaInsn;
import java.util.LinkedHashSet;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * The typestate automaton for whether a value is still stored in its holder when the method
 * returns.
 */
final class RetentionTypestate
    implements TypestateTracker.Typestate<RetentionTypestate.RetentionState> {
  /** What is known on a path. */
  sealed interface RetentionState {}

  /** The value is not there yet; {@code replaced} if its field has just been given a new one. */
  private record Awaited(boolean replaced) implements RetentionState {}

  /** {@code store} is the instruction that put the value there, or -1 if it was there before. */
  record Held(Set<HolderLink> links, int store) implements RetentionState {}

  /** Nothing holds the value: since {@code index} let go of {@code link}, or else it never did. */
  record Loose(Status status, int index, @Nullable HolderLink link) implements RetentionState {}

  private final OwnershipContext model;
  private final MethodFlow flow;
  private final int origin;
  private final RetentionState start;
  private final boolean returnedItself;
  private final Set<RetentionState> atReturns = new LinkedHashSet<>();

  private RetentionTypestate(
      ProofBuilder attempt, int origin, RetentionState start, boolean returnedItself) {
    this.model = attempt.model();
    this.flow = attempt.flow();
    this.origin = origin;
    this.start = start;
    this.returnedItself = returnedItself;
  }

  /**
   * The states in which the value that an instruction makes reaches a return.
   *
   * @param returnedItself whether only the returns of this very value count
   */
  static Set<RetentionState> follow(
      ProofBuilder attempt, int origin, RetentionState start, boolean returnedItself) {
    RetentionTypestate rules = new RetentionTypestate(attempt, origin, start, returnedItself);
    attempt.walk(OptionalInt.of(origin), new Awaited(false), rules);
    return rules.atReturns;
  }

  @Override
  public RetentionState made(TrackedPoint at, RetentionState state) {
    return state instanceof Awaited awaited && awaited.replaced() && start instanceof Held held
        ? new Held(held.links(), origin)
        : start;
  }

  @Override
  public RetentionState after(TrackedPoint at, RetentionState state) {
    if (at.operandCount() == 0
        && !(at.insn() instanceof MethodInsnNode)
        && !(at.insn() instanceof LambdaInsn)) {
      return state;
    }
    if (state instanceof Awaited) {
      return replacesSource(at) ? new Awaited(true) : state;
    }
    HolderLink stored = at.followsLast() ? storedIn(at) : null;
    if (stored != null) {
      return state instanceof Held ? state : new Held(Set.of(stored), at.index());
    }
    if (state instanceof Held held) {
      for (HolderLink link : held.links()) {
        Status status = model.releases().by(flow, at.index(), link);
        if (status != Status.HOLDS) {
          return new Loose(status, at.index(), link);
        }
      }
    }
    return state;
  }

  @Override
  public RetentionState thrown(TrackedPoint at, RetentionState before, RetentionState after) {
    return before instanceof Loose ? before : after;
  }

  private boolean replacesSource(TrackedPoint at) {
    return isFieldStore(at)
        && flow.insn(origin) instanceof FieldInsnNode
        && Objects.equals(model.field(at.insn()), model.field(flow.insn(origin)))
        && InstructionQueries.mayBeMade(flow, InstructionQueries.lastOperand(flow, at.index()));
  }

  private @Nullable HolderLink storedIn(TrackedPoint at) {
    if (isFieldStore(at)) {
      FieldInfo field = model.field(at.insn());
      return field == null ? null : HolderLink.of(field);
    }
    if (!model.containers().keeps(at.insn())) {
      return null;
    }
    HolderLink.Kind kind =
        at.insn() instanceof MethodInsnNode ? HolderLink.Kind.CONTAINER : HolderLink.Kind.ARRAY;
    return new HolderLink(kind, model.containers().rootField(flow, flow.operand(at.index(), 0)));
  }

  private static boolean isFieldStore(TrackedPoint at) {
    return at.insn().getOpcode() == Opcodes.PUTFIELD || at.insn().getOpcode() == Opcodes.PUTSTATIC;
  }

  @Override
  public @Nullable RetentionState whenNull(RetentionState state) {
    return null;
  }

  @Override
  public void returns(TrackedPoint at, RetentionState state) {
    boolean counts =
        returnedItself
            ? at.follows(0)
            : !InstructionQueries.isNull(flow, flow.operand(at.index(), 0));
    if (counts && !(state instanceof Awaited)) {
      atReturns.add(state);
    }
  }
}
