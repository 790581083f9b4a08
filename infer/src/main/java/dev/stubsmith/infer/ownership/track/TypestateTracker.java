package dev.stubsmith.infer.ownership.track;

import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.flow.ValueOrigins;
import dev.stubsmith.infer.ownership.model.InstructionQueries;
import dev.stubsmith.infer.ownership.model.OwnershipContext;
import dev.stubsmith.infer.ownership.track.AliasInterpreter.AliasTag;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.analysis.AnalyzerException;
import org.objectweb.asm.tree.analysis.BasicValue;
import org.objectweb.asm.tree.analysis.Frame;

/**
 * A path-sensitive typestate analysis of one value through one method. Paths are kept apart, as in
 * the checker, so that a null test on one says nothing about another.
 *
 * @param <S> what is known about the value on a path; immutable, with few different values
 */
public final class TypestateTracker<S> {
  private static final int MAX_STEPS = 200_000;

  /** What happens to the value. */
  public interface Typestate<S> {
    /** The state once the instruction has completed. */
    S after(TrackedPoint at, S state);

    /** The state if the instruction throws an exception that the checker follows. */
    default S thrown(TrackedPoint at, S before, S after) {
      return after;
    }

    /** The state on the branch where the value is null; null to leave that path alone. */
    @Nullable S whenNull(S state);

    /**
     * The state if the instruction throws an unchecked exception that is to be followed too; or
     * else null.
     */
    default @Nullable S raised(TrackedPoint at, S before) {
      return null;
    }

    /** The state on one side of any other branch; null to leave that path alone. */
    default @Nullable S branch(TrackedPoint at, S state, boolean jumps) {
      return state;
    }

    /**
     * The state when the origin that is followed has just made the value; null not to follow that.
     */
    default @Nullable S made(TrackedPoint at, S state) {
      return state;
    }

    void returns(TrackedPoint at, S state);

    /** Whether {@link #escapes} is to be told of the exceptions that leave the method. */
    default boolean watchesEscapes() {
      return false;
    }

    default void escapes(TrackedPoint at, S state) {}
  }

  private record TrackedPath<S>(int index, Frame<BasicValue> frame, boolean quiet, S state) {}

  private record Visit<S>(int index, BitSet marks, boolean quiet, S state) {}

  private final OwnershipContext model;
  private final MethodFlow flow;
  private final Typestate<S> rules;
  private final OptionalInt origin;
  private final AliasInterpreter marks;
  private final Deque<TrackedPath<S>> paths = new ArrayDeque<>();
  private final Set<Visit<S>> visited = new HashSet<>();

  private TypestateTracker(
      OwnershipContext model, MethodFlow flow, Typestate<S> rules, OptionalInt origin) {
    this.model = model;
    this.flow = flow;
    this.rules = rules;
    this.origin = origin;
    this.marks = new AliasInterpreter(flow.method().body());
  }

  /**
   * Returns whether every path was walked within the budget.
   *
   * @param origin of the value to follow; without one, the rules mark it themselves
   */
  public static <S> boolean run(
      OwnershipContext model, MethodFlow flow, OptionalInt origin, S start, Typestate<S> rules) {
    boolean finished;
    try {
      finished = new TypestateTracker<>(model, flow, rules, origin).from(start);
    } catch (AnalyzerException | IndexOutOfBoundsException unverifiable) {
      finished = false;
    }
    if (!finished) {
      model.context().overBudget(flow.method());
    }
    return finished;
  }

  private boolean from(S start) throws AnalyzerException {
    Frame<BasicValue> entry = marks.entry(flow.method());
    if (origin.isPresent() && ValueOrigins.isArgument(origin.getAsInt())) {
      int slot = InstructionQueries.slotOf(flow.method(), ValueOrigins.argument(origin.getAsInt()));
      entry.setLocal(slot, AliasInterpreter.value(AliasTag.SELF));
    }
    paths.add(new TrackedPath<>(0, entry, false, start));
    for (int steps = 0; !paths.isEmpty(); steps++) {
      if (steps == MAX_STEPS) {
        return false;
      }
      advance(paths.pop());
    }
    return true;
  }

  private void advance(TrackedPath<S> path) throws AnalyzerException {
    int index = path.index();
    Frame<BasicValue> frame = path.frame();
    AbstractInsnNode insn = flow.insn(index);
    if (insn.getOpcode() < 0) {
      if (!(insn instanceof LabelNode)
          || visited.add(
              new Visit<>(index, AliasInterpreter.summary(frame), path.quiet(), path.state()))) {
        paths.push(new TrackedPath<>(index + 1, frame, path.quiet(), path.state()));
      }
      return;
    }
    TrackedPoint at = new TrackedPoint(flow, index, frame, path.quiet());
    if (flow.isReturn(index)) {
      rules.returns(at, path.state());
      return;
    }
    S state = rules.after(at, path.state());
    if (at.forgets()) {
      AliasInterpreter.replace(
          frame, value -> AliasInterpreter.of(value) != AliasTag.NONE, AliasTag.NONE);
    }
    followExceptions(at, path, state);
    int[] successors = flow.successors(index);
    List<Optional<S>> states = new ArrayList<>(successors.length);
    for (int i = 0; i < successors.length; i++) {
      boolean conditional = insn instanceof JumpInsnNode && successors.length == 2;
      states.add(Optional.ofNullable(conditional ? branch(at, state, i == 1) : state));
    }
    S made = origin.equals(OptionalInt.of(index)) ? rules.made(at, state) : null;
    execute(at, frame);
    if (made != null) {
      restart(path, made);
    }
    for (int i = successors.length - 1; i >= 0; i--) {
      if (states.get(i).isPresent()) {
        Frame<BasicValue> next = i == 0 ? frame : new Frame<>(frame);
        paths.push(new TrackedPath<>(successors[i], next, path.quiet(), states.get(i).get()));
      }
    }
  }

  /** Forks a path that follows the value just made. A loop's earlier one stays on the old path. */
  private void restart(TrackedPath<S> path, S state) {
    Frame<BasicValue> frame = new Frame<>(path.frame());
    AliasInterpreter.replace(
        frame, value -> AliasInterpreter.of(value) != AliasTag.NONE, AliasTag.NONE);
    frame.setStack(frame.getStackSize() - 1, AliasInterpreter.value(AliasTag.SELF));
    paths.push(new TrackedPath<>(path.index() + 1, frame, path.quiet(), state));
  }

  @SuppressWarnings("ReferenceEquality") // One new object is told from another by identity.
  private void execute(TrackedPoint at, Frame<BasicValue> frame) throws AnalyzerException {
    boolean constructs = at.insn() instanceof MethodInsnNode call && call.name.equals("<init>");
    BasicValue made = constructs ? frame.getStack(frame.getStackSize() - at.operandCount()) : null;
    frame.execute(at.insn(), marks);
    if (at.result() != AliasTag.NONE && constructs) {
      AliasInterpreter.replace(frame, value -> value == made, at.result());
    } else if (at.result() != AliasTag.NONE) {
      frame.setStack(frame.getStackSize() - 1, AliasInterpreter.value(at.result()));
    }
  }

  private @Nullable S branch(TrackedPoint at, S state, boolean jumps) {
    int opcode = at.insn().getOpcode();
    boolean isNull =
        switch (opcode) {
          case Opcodes.IFNULL, Opcodes.IFNONNULL ->
              isValue(at, 0) && jumps == (opcode == Opcodes.IFNULL);
          case Opcodes.IF_ACMPEQ, Opcodes.IF_ACMPNE ->
              (comparesWithNull(at, 0) || comparesWithNull(at, 1))
                  && jumps == (opcode == Opcodes.IF_ACMPEQ);
          default -> false;
        };
    return isNull ? rules.whenNull(state) : rules.branch(at, state, jumps);
  }

  private boolean comparesWithNull(TrackedPoint at, int position) {
    return isValue(at, position)
        && InstructionQueries.isNull(flow, flow.operand(at.index(), 1 - position));
  }

  /** A wrapper may be null while the resource is not, as a socket's channel is. */
  private static boolean isValue(TrackedPoint at, int position) {
    return at.follows(position) && at.mark(position) != AliasTag.WRAPPER;
  }

  private void followExceptions(TrackedPoint at, TrackedPath<S> path, S after) {
    if (!rules.watchesEscapes() && flow.method().body().tryCatchBlocks.isEmpty()) {
      return;
    }
    S raised = rules.raised(at, path.state());
    if (raised != null) {
      ExceptionEdges unchecked = ExceptionEdges.ofUnchecked(model.context(), flow, at.index());
      unchecked.handlers().forEach(handler -> enter(handler, path.frame(), path.quiet(), raised));
      if (unchecked.escapes() && !path.quiet()) {
        rules.escapes(at, raised);
      }
    }
    ExceptionEdges edges = ExceptionEdges.of(model, flow, at.index());
    boolean escapes = edges.escapes() && !path.quiet() && rules.watchesEscapes();
    // A call may have done its work before it throws; any other instruction has done nothing.
    S quiet = at.insn() instanceof MethodInsnNode ? after : path.state();
    edges.quietHandlers().forEach(handler -> enter(handler, path.frame(), true, quiet));
    if (edges.handlers().isEmpty() && !escapes) {
      return;
    }
    S state = rules.thrown(at, path.state(), after);
    edges.handlers().forEach(handler -> enter(handler, path.frame(), path.quiet(), state));
    if (escapes) {
      rules.escapes(at, state);
    }
  }

  private void enter(int handler, Frame<BasicValue> from, boolean quiet, S state) {
    Frame<BasicValue> frame = new Frame<>(from);
    frame.clearStack();
    frame.push(BasicValue.REFERENCE_VALUE);
    // Last, so that the evidence comes from the path that a reader would look at first.
    paths.addLast(new TrackedPath<>(handler, frame, quiet, state));
  }
}
