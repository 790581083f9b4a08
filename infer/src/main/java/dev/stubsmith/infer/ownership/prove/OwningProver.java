package dev.stubsmith.infer.ownership.prove;

import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.flow.ValueOrigins;
import dev.stubsmith.infer.ownership.model.MethodGoal;
import dev.stubsmith.infer.ownership.model.MethodGoal.AliasedResult;
import dev.stubsmith.infer.ownership.model.MethodGoal.CallsMethod;
import dev.stubsmith.infer.ownership.model.MethodGoal.OwningParameter;
import dev.stubsmith.infer.ownership.model.OwnershipClaim;
import dev.stubsmith.infer.ownership.model.OwnershipContext;
import dev.stubsmith.infer.ownership.model.OwnershipProof;
import dev.stubsmith.infer.ownership.model.OwnershipProof.Status;
import dev.stubsmith.infer.ownership.model.ResourceExpression;
import dev.stubsmith.infer.ownership.model.TypeVariableUses;
import dev.stubsmith.infer.ownership.track.AliasInterpreter.AliasTag;
import dev.stubsmith.infer.ownership.track.ElementLoops;
import dev.stubsmith.infer.ownership.track.EscapeSites;
import dev.stubsmith.infer.ownership.track.TrackedPoint;
import dev.stubsmith.infer.ownership.track.TypestateTracker;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.semantics.ElementAccess;
import dev.stubsmith.stubs.semantics.RequiredCall;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * The prover of an {@code @Owning} parameter for one body: a typestate analysis of whether the
 * argument is closed or handed to an owner on every path. On an exception, it stays the caller's.
 */
final class OwningProver implements TypestateTracker.Typestate<OwningProver.TransferState> {
  /**
   * @param owed the methods still to be called, unless the value gets a new owner
   * @param escaped whether it has gone somewhere that may own it, for all we know
   */
  record TransferState(List<String> owed, boolean escaped) {
    static final TransferState SETTLED = new TransferState(List.of(), false);

    TransferState after(String called) {
      return new TransferState(
          owed.stream()
              .filter(name -> !name.equals(called) && !RequiredCall.isMetBy(name, called))
              .toList(),
          escaped);
    }

    TransferState inDoubt() {
      return owed.isEmpty() ? this : new TransferState(owed, true);
    }
  }

  /** Stands for what a type variable's values need, which only the client knows. */
  private static final List<String> UNKNOWN = List.of("");

  private final ProofBuilder attempt;
  private final OwnershipContext model;
  private final MethodFlow flow;
  private final EscapeSites places;
  private final List<String> obligations;
  private final int argument;
  private final String what;

  private OwningProver(ProofBuilder attempt, int argument) {
    this.attempt = attempt;
    this.argument = argument;
    this.model = attempt.model();
    this.flow = attempt.flow();
    this.places = new EscapeSites(model, flow);
    List<String> names = model.resources().ofArgument(flow.method(), argument);
    this.obligations = names.isEmpty() ? UNKNOWN : names;
    this.what = ResourceExpression.of(argument).describe(flow.method());
  }

  static OwnershipProof prove(ProofBuilder attempt, int argument) {
    OwningProver rules = new OwningProver(attempt, argument);
    attempt.walk(
        OptionalInt.of(ValueOrigins.ofArgument(argument)),
        new TransferState(rules.obligations, false),
        rules);
    if (rules.isGeneric()) {
      rules.checkUnused();
    }
    return attempt.conclude();
  }

  /**
   * A generic container cannot close its elements, and nobody has to close it. So it is an owner
   * only for as long as no code is seen to give it a resource.
   */
  private void checkUnused() {
    MethodInfo method = flow.method();
    if (!OwnershipContext.isChecked(method.owner())
        || model.context().externalAccess().mayHaveUnseenCallers(method)
        || Stream.concat(Stream.of(method), model.hierarchy().overridden(method).stream())
            .anyMatch(
                named ->
                    model.isCalledWith(
                        named,
                        (caller, index) ->
                            model
                                .resources()
                                .mayBeResource(caller, caller.operand(index, argument))))) {
      attempt.flaw(
          Status.UNPROVED, 0, "may keep a resource in a container that nobody has to close", null);
    }
  }

  @Override
  public TransferState after(TrackedPoint at, TransferState state) {
    if (IntStream.range(0, at.operandCount()).noneMatch(at::follows)) {
      return state.owed().isEmpty() || isGeneric() ? state : afterVarargs(at, state);
    }
    AbstractInsnNode insn = at.insn();
    if (model.containers().keeps(insn) && at.followsLast()) {
      return intoContainer(at, state);
    }
    if (model.containers().access(insn) == ElementAccess.REMOVE && at.followsLast()) {
      return new TransferState(obligations, true);
    }
    if (state.owed().isEmpty()) {
      return state;
    }
    if (insn instanceof MethodInsnNode call) {
      return afterCall(at, call, state);
    }
    boolean stores = insn.getOpcode() == Opcodes.PUTFIELD || insn.getOpcode() == Opcodes.PUTSTATIC;
    FieldInfo field = stores && at.followsLast() ? model.field(insn) : null;
    if (field != null && at.isThis(0) && FieldDisposal.isOwned(attempt, field)) {
      return settled(at, "stores " + what + " in the owning field " + field.name(), null);
    }
    if (field != null
        && isGeneric()
        && at.mark(at.operandCount() - 1) == AliasTag.WRAPPER
        && places.linksNode(at, field)) {
      return settled(at, "keeps " + what + " in a node of " + field.name(), null);
    }
    return field != null || insn instanceof InvokeDynamicInsnNode ? state.inDoubt() : state;
  }

  private TransferState afterVarargs(TrackedPoint at, TransferState state) {
    MethodInfo callee = model.callee(at.insn());
    TransferState result = state;
    if (callee != null
        && ElementLoops.passesAmongVarargs(
            flow, at.index(), callee, value -> value.isOnly(ValueOrigins.ofArgument(argument)))) {
      for (String name : state.owed()) {
        CallsMethod calls =
            new CallsMethod(
                callee, ResourceExpression.of(at.operandCount() - 1).eachElement(), name, false);
        if (attempt.relyIfHolds(calls)) {
          attempt.witness(at.index(), "has " + callee + " call " + name + " on " + what, calls);
          result = result.after(name);
        }
      }
    }
    return result;
  }

  private TransferState intoContainer(TrackedPoint at, TransferState state) {
    FieldInfo collection = isGeneric() ? null : model.owningCollectionAt(flow, at.index());
    if (collection != null) {
      attempt.need(new OwnershipClaim.CollectionField(collection, true));
      return kept(at, collection.name());
    }
    if (isGeneric() && places.isOwnContainer(flow.operand(at.index(), 0))) {
      return kept(at, "a container of its own");
    }
    FieldInfo field = places.lastingField(at.index());
    return field != null && isGeneric() ? kept(at, field.name()) : state.inDoubt();
  }

  private TransferState kept(TrackedPoint at, String where) {
    MethodInfo callee = model.callee(at.insn());
    attempt.trust(callee == null ? List.of() : List.of(callee.toString()));
    return settled(at, "keeps " + what + " in " + where, null);
  }

  private TransferState afterCall(TrackedPoint at, MethodInsnNode call, TransferState state) {
    if (closes(at, call, state)) {
      attempt.witness(at.index(), "calls " + call.name + " on " + what, null);
      if (call.getPrevious().getOpcode() == Opcodes.CHECKCAST) {
        String action = "closes " + what + " through a cast, which the checker does not follow";
        attempt.flaw(Status.UNVERIFIABLE, at.index(), action, null);
      }
      return at.mark(0) == AliasTag.WRAPPER ? TransferState.SETTLED : state.after(call.name);
    }
    MethodInfo callee = model.callee(call);
    if (callee == null) {
      return state.inDoubt();
    }
    TransferState result = state;
    for (int position = 0; position < at.operandCount(); position++) {
      if (at.follows(position) && !result.owed().isEmpty()) {
        result = passed(at, callee, position, result);
      }
    }
    return result;
  }

  private boolean closes(TrackedPoint at, MethodInsnNode call, TransferState state) {
    if (call.getOpcode() == Opcodes.INVOKESTATIC || !at.follows(0)) {
      return false;
    }
    boolean wrapped = at.mark(0) == AliasTag.WRAPPER;
    List<String> owed =
        wrapped ? model.resources().of(Type.getObjectType(call.owner)) : state.owed();
    return (!wrapped || owed.size() == 1)
        && owed.stream().anyMatch(name -> FieldDisposal.isCallOf(model, call, name));
  }

  private TransferState passed(
      TrackedPoint at, MethodInfo callee, int position, TransferState state) {
    boolean chained = flow.isConstructorChain(at.index());
    if (isGeneric()
        && callee.isConstructor()
        && !chained
        && places.alwaysStores(callee, position)) {
      at.followResult(AliasTag.WRAPPER);
      return state.inDoubt();
    }
    OwningParameter takes = new OwningParameter(callee, position);
    boolean receiver = position == 0 && !callee.isStatic();
    boolean mayTake = !receiver && mayTake(at, takes);
    // The best case is tried first, since the solver starts by assuming that every goal holds.
    if (mayTake && model.resources().ofResult(callee).isEmpty() && attempt.relyIfHolds(takes)) {
      return settled(at, "hands " + what + " to " + callee, takes);
    }
    AliasedResult wraps = new AliasedResult(callee, position);
    if (MustCallAliasProver.isPossible(model, wraps) && attempt.relyIfHolds(wraps)) {
      if (chained && MustCallAliasProver.disposerForwards(attempt, at, callee)) {
        return settled(at, "hands " + what + " to " + callee, wraps);
      }
      at.followResult(chained ? AliasTag.NONE : AliasTag.WRAPPER);
      return callee.isConstructor() ? state : state.inDoubt();
    }
    if (mayTake && attempt.relyIfHolds(takes)) {
      if (chained) {
        return settled(at, "hands " + what + " to " + callee, takes);
      }
      at.followResult(AliasTag.WRAPPER);
      return state.inDoubt();
    }
    TransferState result = state;
    for (String name : isGeneric() ? List.<String>of() : state.owed()) {
      CallsMethod calls = new CallsMethod(callee, ResourceExpression.of(position), name, false);
      if (!callee.isConstructor() && attempt.relyIfHolds(calls)) {
        attempt.witness(at.index(), "has " + callee + " call " + name + " on " + what, calls);
        result = result.after(name);
      }
    }
    return receiver || attempt.ask(takes).status() == Status.BROKEN ? result : result.inDoubt();
  }

  /**
   * A generic container owns its elements only as long as something holds the container, and it
   * cannot close them itself.
   */
  private boolean mayTake(TrackedPoint at, OwningParameter takes) {
    MethodInfo callee = takes.method();
    if (!model.resources().ofArgument(callee, takes.argument()).isEmpty()) {
      return true;
    }
    if (callee.isStatic() || !TypeVariableUses.isArgument(callee, takes.argument())) {
      return false;
    }
    return isGeneric() && (at.isThis(0) || places.lastingField(at.index()) != null);
  }

  /** A call's result may be a mere view, such as a socket's stream, and so be lent out. */
  private boolean isCall(int origin) {
    return origin >= 0 && flow.insn(origin) instanceof MethodInsnNode;
  }

  private boolean isGeneric() {
    return obligations.equals(UNKNOWN);
  }

  private TransferState settled(TrackedPoint at, String action, @Nullable MethodGoal next) {
    attempt.witness(at.index(), action, next);
    return TransferState.SETTLED;
  }

  @Override
  public TransferState thrown(TrackedPoint at, TransferState before, TransferState after) {
    return at.insn() instanceof MethodInsnNode call && closes(at, call, before) ? after : before;
  }

  @Override
  public @Nullable TransferState whenNull(TransferState state) {
    return null;
  }

  @Override
  public void returns(TrackedPoint at, TransferState state) {
    if (state.owed().isEmpty()) {
      return;
    }
    if (at.follows(0)
        && at.mark(0) == AliasTag.WRAPPER
        && !model.resources().ofResult(flow.method()).isEmpty()
        && flow.operand(at.index(), 0).stream().noneMatch(this::isCall)) {
      attempt.witness(at.index(), "returns what now owns " + what, null);
      return;
    }
    boolean unclear = state.escaped() || at.follows(0) || at.isQuiet();
    String action = "returns with " + what + " neither closed nor given to an owner";
    attempt.flaw(unclear ? Status.UNPROVED : Status.BROKEN, at.index(), action, null);
  }
}
