package dev.stubsmith.infer.ownership;

import dev.stubsmith.infer.flow.Flow;
import dev.stubsmith.infer.flow.Origins;
import dev.stubsmith.infer.ownership.Marks.Mark;
import dev.stubsmith.infer.ownership.Proof.Status;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * Proves {@link Goal.Wraps} of one body: by the checker's rules, and also that closing the wrapper
 * does close the argument, which the checker does not ask of a subclass.
 */
final class Wrapping implements Walk.Rules<Wrapping.State> {
  enum State {
    APART,
    /** Gone somewhere that may make it the wrapped resource, for all we know. */
    PERHAPS,
    WRAPPED
  }

  private final Inquiry inquiry;
  private final Model model;
  private final Flow flow;
  private final String what;

  private Wrapping(Inquiry inquiry, int argument) {
    this.inquiry = inquiry;
    this.model = inquiry.model();
    this.flow = inquiry.flow();
    this.what = Subject.of(argument).describe(flow.method());
  }

  static Proof prove(Inquiry inquiry, int argument) {
    MethodInfo method = inquiry.flow().method();
    Model model = inquiry.model();
    inquiry.walk(
        OptionalInt.of(Origins.ofArgument(argument)), State.APART, new Wrapping(inquiry, argument));
    if (!model.hierarchy().overridden(method).isEmpty()
        || !model.overriders().of(method).isEmpty()) {
      String action = "overrides or is overridden, and the checker compares their types";
      inquiry.flaw(Status.UNVERIFIABLE, 0, action, null);
    }
    Proof proof = inquiry.conclude();
    boolean inRecord =
        method.isConstructor()
            && method.owner().node().recordComponents != null
            && Model.isChecked(method.owner());
    return inRecord && proof.holds()
        ? Proof.of(Status.UNVERIFIABLE, method, "assigns its fields where the checker cannot see")
        : proof;
  }

  /** Whether the types allow it. A receiver's annotation does not work from a stub. */
  static boolean isPossible(Model model, Goal.Wraps goal) {
    MethodInfo method = goal.method();
    if (model.written().stating(goal) != null) {
      return true;
    }
    return method.parameterOf(goal.argument()) >= 1
        && (TypeVariables.isResult(method)
            ? TypeVariables.isArgument(method, goal.argument())
            : !model.resources().ofResult(method).isEmpty()
                && !model.resources().ofArgument(method, goal.argument()).isEmpty());
  }

  /** Proves {@link Goal.Forwards}. */
  static Proof forwards(Inquiry inquiry) {
    MethodInfo method = inquiry.flow().method();
    Model model = inquiry.model();
    Proof bySuper = Calling.atExits(inquiry, Subject.RECEIVER, method.name(), false);
    List<FieldInfo> inherited =
        fields(model, method.owner())
            .filter(field -> !field.owner().equals(method.owner()))
            .filter(field -> !model.resources().of(field).isEmpty())
            .toList();
    if (bySuper.isWitnessed() || inherited.size() != 1) {
      return bySuper;
    }
    Subject wrapped = Subject.of(inherited.get(0));
    return Calling.atExits(inquiry.again(), wrapped, method.name(), false);
  }

  /**
   * At a constructor's call of another: whether disposing of this object reaches what that wraps.
   */
  static boolean disposerForwards(Inquiry inquiry, Point at, MethodInfo called) {
    ClassInfo type = inquiry.flow().method().owner();
    Model model = inquiry.model();
    if (called.owner().equals(type)) {
      return true;
    }
    List<String> names = model.resources().of(type);
    for (String name : names) {
      MethodInfo disposer = Disposals.disposer(model, type, name);
      if (disposer != null && disposer.owner().equals(type)) {
        Goal.Forwards goal = new Goal.Forwards(disposer);
        Proof proof = inquiry.ask(goal);
        if (!proof.isWitnessed()) {
          String action = "has a " + name + " that may leave the wrapped resource open";
          inquiry.flaw(Status.UNPROVED, at.index(), action, goal);
          return false;
        }
      }
    }
    return !names.isEmpty();
  }

  private static Stream<FieldInfo> fields(Model model, ClassInfo type) {
    return model.hierarchy().supertypes(type).stream()
        .flatMap(parent -> parent.fields().stream())
        .filter(field -> !field.isStatic());
  }

  @Override
  public State after(Point at, State state) {
    MethodInfo callee = model.callee(at.insn());
    if (callee != null) {
      return afterCall(at, callee, state);
    }
    if (at.insn().getOpcode() != Opcodes.PUTFIELD || !at.followsLast()) {
      boolean mayEscape =
          at.insn().getOpcode() != Opcodes.CHECKCAST
              && at.insn().getOpcode() != Opcodes.INSTANCEOF
              && !(at.insn() instanceof JumpInsnNode)
              && IntStream.range(0, at.operandCount()).anyMatch(at::follows);
      return mayEscape && state == State.APART ? State.PERHAPS : state;
    }
    FieldInfo field = model.field(at.insn());
    if (field != null
        && flow.method().isConstructor()
        && at.isThis(0)
        && isPlainStore(at)
        && isAllThatIsOwned(field)
        && Disposals.isOwned(inquiry, field)) {
      inquiry.witness(at.index(), "stores " + what + " in its only owning field", null);
      return State.WRAPPED;
    }
    String action = "stores " + what + " in a field where the checker does not allow an alias";
    inquiry.flaw(Status.UNVERIFIABLE, at.index(), action, null);
    return state == State.WRAPPED ? state : State.PERHAPS;
  }

  /**
   * In source, the checker accepts the store of the parameter itself, not of a call that returns
   * it.
   */
  private boolean isPlainStore(Point at) {
    return !Model.isChecked(flow.method().owner())
        || flow.operand(at.index(), 1).stream().allMatch(Origins::isArgument);
  }

  private State afterCall(Point at, MethodInfo callee, State state) {
    State result = state;
    for (int position = 0; position < at.operandCount(); position++) {
      Goal.Wraps goal = new Goal.Wraps(callee, position);
      if (!at.follows(position) || state == State.WRAPPED) {
        continue;
      }
      if (!isPossible(model, goal) || !inquiry.relyIfHolds(goal)) {
        boolean onlyUsed =
            position == 0 && !callee.isStatic() && callee.returnType().getSort() != Type.OBJECT;
        result = onlyUsed ? result : State.PERHAPS;
      } else if (!Code.isConstructorChain(flow, at.index())) {
        inquiry.witness(at.index(), "wraps " + what + " by " + callee, goal);
        at.followResult(Mark.WRAPPER);
      } else if (ownsNothingElse(callee) && disposerForwards(inquiry, at, callee)) {
        inquiry.witness(at.index(), "hands " + what + " to " + callee, goal);
        return State.WRAPPED;
      } else {
        result = State.PERHAPS;
      }
    }
    return result;
  }

  /** Closing just the argument must not leave something else of the wrapper's open. */
  private boolean ownsNothingElse(MethodInfo called) {
    ClassInfo type = flow.method().owner();
    return called.owner().equals(type) || type.fields().stream().noneMatch(this::mayOwn);
  }

  private boolean isAllThatIsOwned(FieldInfo field) {
    ClassInfo type = flow.method().owner();
    if (fields(model, type).anyMatch(other -> !other.equals(field) && mayOwn(other))) {
      return false;
    }
    for (int index = 0; index < flow.size(); index++) {
      if (Code.isConstructorChain(flow, index)
          && Arrays.stream(Type.getArgumentTypes(((MethodInsnNode) flow.insn(index)).desc))
              .anyMatch(passed -> !model.resources().of(passed).isEmpty())) {
        return false;
      }
    }
    return true;
  }

  private boolean mayOwn(FieldInfo field) {
    return !field.isStatic()
        && (Model.isChecked(flow.method().owner())
            ? model.isOwning(field)
            : !model.resources().of(field).isEmpty());
  }

  @Override
  public State thrown(Point at, State before, State after) {
    return before;
  }

  /** The checker wants the argument wrapped even where it is null. */
  @Override
  public State whenNull(State state) {
    return state == State.APART ? State.PERHAPS : state;
  }

  @Override
  public void returns(Point at, State state) {
    if (at.follows(0)) {
      inquiry.witness(at.index(), "returns " + what, null);
    } else if (state != State.WRAPPED) {
      // Only a new object that never met the argument is sure to be another resource.
      boolean unrelated =
          state == State.APART
              && (at.operandCount() == 0
                  || flow.operand(at.index(), 0).stream()
                      .allMatch(origin -> Code.opcode(flow, origin) == Opcodes.NEW));
      String action =
          unrelated
              ? "makes a new object without "
              : "returns what is not known to be one resource with ";
      inquiry.flaw(unrelated ? Status.BROKEN : Status.UNPROVED, at.index(), action + what, null);
    }
  }
}
