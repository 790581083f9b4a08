package dev.stubsmith.infer.ownership;

import dev.stubsmith.infer.flow.Flow;
import dev.stubsmith.infer.ownership.Holding.Link;
import dev.stubsmith.infer.ownership.Proof.Status;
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

/** The rules of a walk that asks whether a value is still held when the method returns. */
final class Keeping implements Walk.Rules<Keeping.State> {
  /** What is known on a path. */
  sealed interface State {}

  /** The value is not there yet; {@code replaced} if its field has just been given a new one. */
  private record Awaited(boolean replaced) implements State {}

  /** {@code store} is the instruction that put the value there, or -1 if it was there before. */
  record Held(Set<Link> links, int store) implements State {}

  /** Nothing holds the value: since {@code index} let go of {@code link}, or else it never did. */
  record Loose(Status status, int index, @Nullable Link link) implements State {}

  private final Model model;
  private final Flow flow;
  private final int origin;
  private final State start;
  private final boolean returnedItself;
  private final Set<State> atReturns = new LinkedHashSet<>();

  private Keeping(Inquiry inquiry, int origin, State start, boolean returnedItself) {
    this.model = inquiry.model();
    this.flow = inquiry.flow();
    this.origin = origin;
    this.start = start;
    this.returnedItself = returnedItself;
  }

  /**
   * The states in which the value that an instruction makes reaches a return.
   *
   * @param returnedItself whether only the returns of this very value count
   */
  static Set<State> follow(Inquiry inquiry, int origin, State start, boolean returnedItself) {
    Keeping rules = new Keeping(inquiry, origin, start, returnedItself);
    inquiry.walk(OptionalInt.of(origin), new Awaited(false), rules);
    return rules.atReturns;
  }

  @Override
  public State made(Point at, State state) {
    return state instanceof Awaited awaited && awaited.replaced() && start instanceof Held held
        ? new Held(held.links(), origin)
        : start;
  }

  @Override
  public State after(Point at, State state) {
    if (at.operandCount() == 0
        && !(at.insn() instanceof MethodInsnNode)
        && !(at.insn() instanceof LambdaInsn)) {
      return state;
    }
    if (state instanceof Awaited) {
      return replacesSource(at) ? new Awaited(true) : state;
    }
    Link stored = at.followsLast() ? storedIn(at) : null;
    if (stored != null) {
      return state instanceof Held ? state : new Held(Set.of(stored), at.index());
    }
    if (state instanceof Held held) {
      for (Link link : held.links()) {
        Status status = model.releases().by(flow, at.index(), link);
        if (status != Status.HOLDS) {
          return new Loose(status, at.index(), link);
        }
      }
    }
    return state;
  }

  @Override
  public State thrown(Point at, State before, State after) {
    return before instanceof Loose ? before : after;
  }

  private boolean replacesSource(Point at) {
    return isFieldStore(at)
        && flow.insn(origin) instanceof FieldInsnNode
        && Objects.equals(model.field(at.insn()), model.field(flow.insn(origin)))
        && Code.mayBeMade(flow, Code.lastOperand(flow, at.index()));
  }

  private @Nullable Link storedIn(Point at) {
    if (isFieldStore(at)) {
      FieldInfo field = model.field(at.insn());
      return field == null ? null : Link.of(field);
    }
    if (!model.containers().keeps(at.insn())) {
      return null;
    }
    Link.Kind kind = at.insn() instanceof MethodInsnNode ? Link.Kind.CONTAINER : Link.Kind.ARRAY;
    return new Link(kind, model.containers().rootField(flow, flow.operand(at.index(), 0)));
  }

  private static boolean isFieldStore(Point at) {
    return at.insn().getOpcode() == Opcodes.PUTFIELD || at.insn().getOpcode() == Opcodes.PUTSTATIC;
  }

  @Override
  public @Nullable State whenNull(State state) {
    return null;
  }

  @Override
  public void returns(Point at, State state) {
    boolean counts =
        returnedItself ? at.follows(0) : !Code.isNull(flow, flow.operand(at.index(), 0));
    if (counts && !(state instanceof Awaited)) {
      atReturns.add(state);
    }
  }
}
