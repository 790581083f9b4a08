package dev.stubsmith.infer.ownership.prove;

import dev.stubsmith.infer.fact.World;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.flow.StaticTypes;
import dev.stubsmith.infer.flow.ValueOrigins;
import dev.stubsmith.infer.ownership.model.ContainerModels;
import dev.stubsmith.infer.ownership.model.InstructionQueries;
import dev.stubsmith.infer.ownership.model.MethodGoal;
import dev.stubsmith.infer.ownership.model.MethodGoal.AliasedResult;
import dev.stubsmith.infer.ownership.model.MethodGoal.NotOwningResult;
import dev.stubsmith.infer.ownership.model.OwnershipContext;
import dev.stubsmith.infer.ownership.model.OwnershipProof;
import dev.stubsmith.infer.ownership.model.OwnershipProof.Status;
import dev.stubsmith.infer.ownership.model.ResourceExpression;
import dev.stubsmith.infer.ownership.model.ResultHolders;
import dev.stubsmith.infer.ownership.model.ResultHolders.HolderLink;
import dev.stubsmith.infer.ownership.model.TypeVariableUses;
import dev.stubsmith.infer.ownership.prove.RetentionTypestate.Held;
import dev.stubsmith.infer.ownership.prove.RetentionTypestate.Loose;
import dev.stubsmith.infer.ownership.prove.RetentionTypestate.RetentionState;
import dev.stubsmith.infer.ownership.track.CursorFields;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.semantics.ElementAccess;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * The prover of {@code @NotOwning} for one body. It traces each result back through its holders to
 * an argument or a static, and checks that no link on the way is cut before the return.
 */
final class NotOwningProver {
  private enum Role {
    RETURNED,
    /** Returned by way of a call that gives its argument back. */
    PASSED_THROUGH,
    HOLDER
  }

  private record TracedValue(int origin, Role role) {}

  private final ProofBuilder attempt;
  private final OwnershipContext model;
  private final MethodFlow flow;
  private final Deque<TracedValue> pending = new ArrayDeque<>();
  private final Set<TracedValue> seen = new HashSet<>();
  private final Set<Integer> arguments = new LinkedHashSet<>();
  private final Set<Integer> holders = new LinkedHashSet<>();
  private final Set<HolderLink> links = new LinkedHashSet<>();

  /** Where results were found that were there before the call. */
  private final Set<HolderLink> found = new HashSet<>();

  /** The results that this call makes and stores, by the instruction that stores them. */
  private final Map<Integer, Set<HolderLink>> stored = new LinkedHashMap<>();

  private boolean foundByCall;
  private boolean lent;

  private NotOwningProver(ProofBuilder attempt) {
    this.attempt = attempt;
    this.model = attempt.model();
    this.flow = attempt.flow();
  }

  static OwnershipProof prove(ProofBuilder attempt) {
    return new NotOwningProver(attempt).prove();
  }

  private OwnershipProof prove() {
    for (int index = 0; index < flow.size(); index++) {
      if (flow.insn(index).getOpcode() == Opcodes.ARETURN && flow.isReachable(index)) {
        trace(index, 0, Role.RETURNED);
      }
    }
    while (!pending.isEmpty() && !attempt.isBroken()) {
      examine(pending.remove());
    }
    // Setting a field lazily is lending; making a new one each time and noting it down is not.
    stored.forEach(
        (store, where) -> {
          if (!foundByCall && Collections.disjoint(found, where)) {
            attempt.flaw(Status.UNPROVED, store, "makes a new result on each call", null);
          }
        });
    if ((lent || !arguments.isEmpty()) && !attempt.isBroken()) {
      checkHandovers();
    }
    return attempt.conclude().with(new ResultHolders(arguments, holders, links, lent));
  }

  private void checkHandovers() {
    if (!links.isEmpty() && OwnershipTransfers.byFuture(model, flow.method())) {
      attempt.flaw(Status.UNPROVED, 0, "delivers the result of a future", null);
    }
    int count = model.leases().acquisition(flow);
    if (count >= 0) {
      attempt.flaw(
          Status.UNPROVED, count, "takes a share that closing the result gives back", null);
    }
    int flag =
        found.stream().anyMatch(link -> link.kind() == HolderLink.Kind.FIELD)
            ? OwnershipTransfers.byFlag(flow)
            : -1;
    if (flag >= 0) {
      attempt.flaw(
          Status.UNPROVED, flag, "sets a flag that may mark the result as given away", null);
    }
  }

  private void trace(int index, int position, Role role) {
    flow.operand(index, position).stream()
        .mapToObj(origin -> new TracedValue(origin, role))
        .filter(seen::add)
        .forEach(pending::add);
  }

  private void examine(TracedValue value) {
    int origin = value.origin();
    if (ValueOrigins.isArgument(origin)) {
      argument(ValueOrigins.argument(origin), value.role());
      return;
    }
    AbstractInsnNode insn = flow.insn(origin);
    switch (insn.getOpcode()) {
      case Opcodes.ACONST_NULL -> {}
      case Opcodes.GETFIELD, Opcodes.GETSTATIC -> field(value);
      case Opcodes.AALOAD -> element(value, HolderLink.Kind.ARRAY);
      case Opcodes.NEW -> {
        Type type = StaticTypes.of(flow, origin);
        Status status = model.resources().of(type).isEmpty() ? Status.UNPROVED : Status.BROKEN;
        unheld(value, status, "a new " + type.getClassName(), null);
      }
      default -> {
        if (insn instanceof MethodInsnNode call) {
          call(value, call);
        } else {
          unheld(value, Status.UNPROVED, "a value that nothing is known to hold", null);
        }
      }
    }
  }

  private void argument(int argument, Role role) {
    (role == Role.HOLDER ? holders : arguments).add(argument);
    if (role != Role.HOLDER) {
      boolean receiver = argument == 0 && !flow.method().isStatic();
      lent |= receiver;
      String name = ResourceExpression.of(argument).describe(flow.method());
      attempt.witness(0, "returns " + name + ", which its caller has already", null);
    }
  }

  private void field(TracedValue value) {
    FieldInfo field = model.field(flow.insn(value.origin()));
    if (field == null) {
      unheld(value, Status.UNPROVED, "a field of a missing class", null);
      return;
    }
    if (!field.isStatic()) {
      trace(value.origin(), 0, Role.HOLDER);
    }
    if (value.role() != Role.HOLDER && !FieldDisposal.isAccountedFor(attempt, field)) {
      attempt.flaw(
          Status.UNPROVED,
          value.origin(),
          "returns what nobody else is known to have to close",
          null);
    }
    held(value, Set.of(HolderLink.of(field)), "the field " + field.name(), null);
  }

  private void element(TracedValue value, HolderLink.Kind kind) {
    int origin = value.origin();
    HolderLink link =
        new HolderLink(kind, model.containers().rootField(flow, flow.operand(origin, 0)));
    if (value.role() != Role.HOLDER && mayBeUnaccountedFor(origin, link.field())) {
      attempt.flaw(
          Status.UNPROVED,
          origin,
          "returns an element that may have been added unseen by the checker",
          null);
    }
    trace(origin, 0, Role.HOLDER);
    held(value, withCursors(origin, Set.of(link)), "an element of " + link.describe(), null);
  }

  private boolean mayBeUnaccountedFor(int read, @Nullable FieldInfo container) {
    ClassInfo owner = flow.method().owner();
    MethodInfo callee = model.callee(flow.insn(read));
    if (!OwnershipContext.isChecked(owner)) {
      // Nobody checks a library's code. Its generic methods are judged at the inputs' calls of
      // them.
      return TypeVariableUses.isResult(flow.method())
          ? owner.isInput() && !model.confined().covers(flow, read)
          : model.resources().of(container == null ? owner : container.owner()).isEmpty();
    }
    boolean unseenCallback =
        callee != null
            && ContainerModels.fillsUnseen(callee)
            && model.context().options().world() == World.OPEN;
    return unseenCallback || model.readsUntracked(flow, read);
  }

  private Set<HolderLink> withCursors(int origin, Set<HolderLink> elements) {
    Set<FieldInfo> cursors = CursorFields.of(model, flow, origin);
    int move = CursorFields.move(model, flow, cursors);
    if (move >= 0) {
      attempt.flaw(Status.UNPROVED, move, "moves past the element that it returns", null);
    }
    return OwnershipProof.union(elements, cursors.stream().map(HolderLink::of).toList());
  }

  private void call(TracedValue value, MethodInsnNode call) {
    MethodInfo callee = model.callee(call);
    if (callee == null) {
      String what =
          "the result of " + InstructionQueries.describe(call) + ", whose class is missing,";
      unheld(value, Status.UNPROVED, what, null);
      return;
    }
    ElementAccess access = model.containers().access(callee);
    if (access != null) {
      containerCall(value, callee, access);
    } else if (!callee.isStatic()
        && model.written().stating(new AliasedResult(callee, 0)) != null) {
      // Such as a socket's stream, which is closed with the socket.
      attempt.trust(List.of(callee.toString()));
      trace(value.origin(), 0, Role.HOLDER);
      held(value, Set.of(), "the result of " + callee, null);
    } else {
      plainCall(value, callee);
    }
  }

  private void containerCall(TracedValue value, MethodInfo callee, ElementAccess access) {
    int origin = value.origin();
    AbstractInsnNode source = flow.soleSource(flow.operand(origin, 0));
    boolean overView = source != null && model.containers().access(source) == ElementAccess.VIEW;
    attempt.trust(List.of(callee.toString()));
    if (access == ElementAccess.VIEW && value.role() == Role.HOLDER) {
      trace(origin, 0, Role.HOLDER);
    } else if (access == ElementAccess.READ || (access == ElementAccess.NEXT && overView)) {
      if (callee.name().equals("getOrDefault") || callee.name().equals("orElse")) {
        trace(origin, flow.operandCount(origin) - 1, passedThrough(value));
      }
      if (model.containers().alwaysLends(callee)) {
        wishFor(value, new NotOwningResult(callee));
      }
      element(value, HolderLink.Kind.CONTAINER);
    } else if (access == ElementAccess.REMOVE || access == ElementAccess.REPLACE) {
      unheld(value, Status.BROKEN, "what " + callee + " takes out of its container", null);
    } else {
      unheld(value, Status.UNPROVED, "the result of " + callee, null);
    }
  }

  private void plainCall(TracedValue value, MethodInfo callee) {
    int origin = value.origin();
    NotOwningResult goal = new NotOwningResult(callee);
    OwnershipProof proof = attempt.ask(goal);
    if (!proof.isTrue()) {
      unheld(value, proof.status(), "the result of " + callee, goal);
      return;
    }
    ResultHolders holding = proof.holding();
    if (value.role() != Role.HOLDER
        && holding.lent()
        && !OwnershipContext.isChecked(callee.owner())
        && TypeVariableUses.isResult(callee)
        && mayBeUnaccountedFor(origin, null)) {
      attempt.flaw(
          Status.UNPROVED,
          origin,
          "returns what " + callee + " may have got unseen by the checker",
          null);
    }
    attempt.trust(proof.contracts());
    holding.holders().forEach(argument -> trace(origin, argument, Role.HOLDER));
    for (int argument : holding.arguments()) {
      trace(origin, argument, passedThrough(value));
      wishFor(value, new AliasedResult(callee, argument));
    }
    wishFor(value, goal);
    foundByCall |= value.role() != Role.HOLDER && holding.arguments().isEmpty();
    if (holding.lent() && !(holding.links().isEmpty() && holding.arguments().contains(0))) {
      boolean elements =
          holding.links().stream().anyMatch(link -> link.kind() != HolderLink.Kind.FIELD);
      Set<HolderLink> all = elements ? withCursors(origin, holding.links()) : holding.links();
      held(value, all, "the result of " + callee, goal);
    }
  }

  private static Role passedThrough(TracedValue value) {
    return value.role() == Role.HOLDER ? Role.HOLDER : Role.PASSED_THROUGH;
  }

  /** Without the callee's annotation, the checker would see a leak in this body. */
  private void wishFor(TracedValue value, MethodGoal.AnnotationGoal goal) {
    if (!model.resources().of(StaticTypes.of(flow, value.origin())).isEmpty()) {
      attempt.need(goal);
    }
  }

  /** The value is held when it is made, and has to stay so. */
  private void held(TracedValue value, Set<HolderLink> by, String what, @Nullable MethodGoal next) {
    if (value.role() != Role.HOLDER) {
      lent = true;
      attempt.witness(value.origin(), "returns " + what, next);
    }
    Held start = new Held(by, -1);
    if (by.stream().allMatch(model.releases()::isPermanent)) {
      accept(value, start);
      return;
    }
    for (RetentionState state : follow(value, start)) {
      if (state instanceof Loose loose && loose.link() != null) {
        letsGo(value, loose, loose.link());
      } else if (state instanceof Held held) {
        accept(value, held);
      }
    }
  }

  /** Nothing holds the value when it is made, so it has to be stored. */
  private void unheld(TracedValue value, Status status, String what, @Nullable MethodGoal next) {
    for (RetentionState state : follow(value, new Loose(status, value.origin(), null))) {
      if (state instanceof Held held) {
        if (value.role() != Role.HOLDER && !isStoreChecked(value, held)) {
          attempt.flaw(
              Status.UNPROVED,
              value.origin(),
              "keeps " + what + ", which nobody else is known to have to close",
              null);
        }
        lent |= value.role() != Role.HOLDER;
        accept(value, held);
      } else if (value.role() == Role.HOLDER) {
        attempt.flaw(Status.UNPROVED, value.origin(), "takes its result from " + what, null);
      } else {
        attempt.flaw(status, value.origin(), "returns " + what, next);
      }
    }
  }

  /**
   * The checker reports a new resource that is stored away, but only in code where it knows the
   * type.
   */
  private boolean isStoreChecked(TracedValue value, Held held) {
    Type type = StaticTypes.of(flow, value.origin());
    if (OwnershipContext.isChecked(flow.method().owner())) {
      return !TypeVariableUses.isResult(flow.method())
          || (model.context().options().world() == World.CLOSED
              && !model.untracked().mayInclude(type));
    }
    return held.links().stream()
        .allMatch(
            link ->
                link.kind() == HolderLink.Kind.FIELD
                    && link.field() != null
                    && FieldDisposal.isAccountedFor(attempt, link.field()));
  }

  private void letsGo(TracedValue value, Loose loose, HolderLink link) {
    // Cutting a link further up, or one of several, need not be what hands the result over.
    boolean certain = loose.status() == Status.BROKEN && value.role() != Role.HOLDER;
    String action =
        (certain ? "lets go of " : "may let go of ")
            + (link.kind() == HolderLink.Kind.FIELD ? "what is in " : "an element of ")
            + link.describe();
    if (flow.insn(loose.index()) instanceof MethodInsnNode call) {
      action += " by calling " + InstructionQueries.describe(call);
    }
    attempt.flaw(certain ? Status.BROKEN : Status.UNPROVED, loose.index(), action, null);
  }

  private Set<RetentionState> follow(TracedValue value, RetentionState start) {
    return RetentionTypestate.follow(attempt, value.origin(), start, value.role() == Role.RETURNED);
  }

  private void accept(TracedValue value, Held held) {
    links.addAll(held.links());
    int store = held.store();
    if (store >= 0
        && store != value.origin()
        && InstructionQueries.opcode(flow, store) != Opcodes.PUTSTATIC) {
      trace(store, 0, Role.HOLDER);
    }
    if (value.role() != Role.HOLDER && store >= 0) {
      stored.put(store, held.links());
    } else if (value.role() != Role.HOLDER) {
      found.addAll(held.links());
    }
  }
}
