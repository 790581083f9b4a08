package dev.stubsmith.infer.ownership.prove;

import dev.stubsmith.infer.fact.EvidenceStep;
import dev.stubsmith.infer.flow.InstructionSite;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.flow.ValueOrigins;
import dev.stubsmith.infer.ownership.model.InstructionQueries;
import dev.stubsmith.infer.ownership.model.MethodGoal;
import dev.stubsmith.infer.ownership.model.MethodGoal.AliasedResult;
import dev.stubsmith.infer.ownership.model.OwnershipContext;
import dev.stubsmith.infer.ownership.model.OwnershipProof;
import dev.stubsmith.infer.ownership.model.OwnershipProof.Status;
import dev.stubsmith.infer.ownership.model.ResourceExpression;
import dev.stubsmith.infer.ownership.model.TypeVariableUses;
import dev.stubsmith.infer.ownership.track.AliasInterpreter.AliasTag;
import dev.stubsmith.infer.ownership.track.TrackedPoint;
import dev.stubsmith.infer.ownership.track.TypestateTracker;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * The prover of {@code @MustCallAlias} for one body. Beyond the checker's rules it requires that
 * closing the wrapper does close the argument, which the checker does not ask of a subclass.
 */
public final class MustCallAliasProver
    implements TypestateTracker.Typestate<MustCallAliasProver.AliasState> {
  enum AliasState {
    APART,
    /** Gone somewhere that may make it the wrapped resource, for all we know. */
    PERHAPS,
    WRAPPED
  }

  private final ProofBuilder attempt;
  private final OwnershipContext model;
  private final MethodFlow flow;
  private final String what;

  private MustCallAliasProver(ProofBuilder attempt, int argument) {
    this.attempt = attempt;
    this.model = attempt.model();
    this.flow = attempt.flow();
    this.what = ResourceExpression.of(argument).describe(flow.method());
  }

  static OwnershipProof prove(ProofBuilder attempt, int argument) {
    MethodInfo method = attempt.flow().method();
    OwnershipContext model = attempt.model();
    attempt.walk(
        OptionalInt.of(ValueOrigins.ofArgument(argument)),
        AliasState.APART,
        new MustCallAliasProver(attempt, argument));
    if (!model.hierarchy().overridden(method).isEmpty()
        || !model.context().overrides().inputOverriders(method).isEmpty()) {
      String action = "overrides or is overridden, and the checker compares their types";
      attempt.flaw(Status.UNVERIFIABLE, 0, action, null);
    }
    if (method.isConstructor()) {
      checkOtherReleases(attempt);
    } else {
      int lease = model.leases().acquisition(attempt.flow());
      if (lease >= 0) {
        attempt.flaw(
            Status.UNPROVED, lease, "takes a share that closing the result gives back", null);
      }
    }
    OwnershipProof proof = attempt.conclude();
    boolean inRecord =
        method.isConstructor()
            && method.owner().node().recordComponents != null
            && OwnershipContext.isChecked(method.owner());
    return inRecord && proof.holds()
        ? OwnershipProof.of(
            Status.UNVERIFIABLE, method, "assigns its fields where the checker cannot see")
        : proof;
  }

  private static void checkOtherReleases(ProofBuilder attempt) {
    for (ClassInfo type : wrapperClasses(attempt)) {
      EvidenceStep other = OtherReleases.find(attempt.model(), type);
      if (other != null) {
        attempt.flaw(OwnershipProof.of(Status.UNPROVED, other));
      }
    }
  }

  /** Whether the types allow it. A receiver's annotation does not work from a stub. */
  public static boolean isPossible(OwnershipContext model, AliasedResult goal) {
    MethodInfo method = goal.method();
    if (model.written().stating(goal) != null) {
      return true;
    }
    return method.parameterOf(goal.argument()) >= 1
        && (TypeVariableUses.isResult(method)
            ? TypeVariableUses.isArgument(method, goal.argument())
            : !model.resources().ofResult(method).isEmpty()
                && !model.resources().ofArgument(method, goal.argument()).isEmpty());
  }

  /** Proves {@link MethodGoal.Forwards}. */
  static OwnershipProof forwards(ProofBuilder attempt, boolean onThrow) {
    MethodInfo method = attempt.flow().method();
    OwnershipContext model = attempt.model();
    OwnershipProof bySuper =
        CalledMethodsProver.forwarding(attempt, ResourceExpression.RECEIVER, onThrow);
    List<FieldInfo> inherited =
        fields(model, method.owner())
            .filter(field -> !field.owner().equals(method.owner()))
            .filter(field -> !model.resources().of(field).isEmpty())
            .toList();
    if (bySuper.isWitnessed() || inherited.size() != 1) {
      return bySuper;
    }
    return CalledMethodsProver.forwarding(
        attempt.again(), ResourceExpression.of(inherited.get(0)), onThrow);
  }

  /**
   * At a constructor's call of another: whether disposing of this object reaches what that wraps.
   */
  static boolean disposerForwards(ProofBuilder attempt, TrackedPoint at, MethodInfo called) {
    ClassInfo type = attempt.flow().method().owner();
    return called.owner().equals(type)
        || wrapperClasses(attempt).stream()
            .allMatch(wrapper -> forwardsIn(attempt, at.index(), wrapper));
  }

  /**
   * The constructor's class and its anonymous subclasses, to which the checker applies its
   * annotations too.
   */
  private static Set<ClassInfo> wrapperClasses(ProofBuilder attempt) {
    ClassInfo type = attempt.flow().method().owner();
    Set<ClassInfo> classes = new LinkedHashSet<>(List.of(type));
    for (MethodInfo constructor : type.methods("<init>")) {
      for (InstructionSite site : attempt.model().context().uses().callsNaming(constructor)) {
        ClassInfo caller = site.method().owner();
        if (caller.canonicalName() == null && type.name().equals(caller.node().superName)) {
          classes.add(caller);
        }
      }
    }
    return classes;
  }

  private static boolean forwardsIn(ProofBuilder attempt, int index, ClassInfo type) {
    OwnershipContext model = attempt.model();
    List<String> names = model.resources().disposerNames(type);
    for (String name : names) {
      MethodInfo disposer = FieldDisposal.disposer(model, type, name);
      for (boolean onThrow :
          disposer != null && disposer.owner().equals(type)
              ? List.of(false, true)
              : List.<Boolean>of()) {
        MethodGoal.Forwards goal =
            new MethodGoal.Forwards(Objects.requireNonNull(disposer), onThrow);
        OwnershipProof proof = attempt.ask(goal);
        if (onThrow ? !proof.isTrue() : !proof.isWitnessed()) {
          attempt.flaw(
              Status.UNPROVED,
              index,
              "has a " + name + " that may leave the wrapped resource open",
              goal);
          return false;
        }
      }
    }
    return !names.isEmpty();
  }

  private static Stream<FieldInfo> fields(OwnershipContext model, ClassInfo type) {
    return model.hierarchy().supertypes(type).stream()
        .flatMap(parent -> parent.fields().stream())
        .filter(field -> !field.isStatic());
  }

  @Override
  public AliasState after(TrackedPoint at, AliasState state) {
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
      return mayEscape && state == AliasState.APART ? AliasState.PERHAPS : state;
    }
    FieldInfo field = model.field(at.insn());
    if (field != null
        && flow.method().isConstructor()
        && at.isThis(0)
        && isPlainStore(at)
        && isAllThatIsOwned(field)
        && FieldDisposal.isOwned(attempt, field)) {
      attempt.witness(at.index(), "stores " + what + " in its only owning field", null);
      return AliasState.WRAPPED;
    }
    String action = "stores " + what + " in a field where the checker does not allow an alias";
    attempt.flaw(Status.UNVERIFIABLE, at.index(), action, null);
    return state == AliasState.WRAPPED ? state : AliasState.PERHAPS;
  }

  /**
   * In source, the checker accepts the store of the parameter itself, not of a call that returns
   * it.
   */
  private boolean isPlainStore(TrackedPoint at) {
    return !OwnershipContext.isChecked(flow.method().owner())
        || flow.operand(at.index(), 1).stream().allMatch(ValueOrigins::isArgument);
  }

  private AliasState afterCall(TrackedPoint at, MethodInfo callee, AliasState state) {
    AliasState result = state;
    for (int position = 0; position < at.operandCount(); position++) {
      AliasedResult goal = new AliasedResult(callee, position);
      if (!at.follows(position) || state == AliasState.WRAPPED) {
        continue;
      }
      if (!isPossible(model, goal) || !attempt.relyIfHolds(goal)) {
        boolean onlyUsed =
            position == 0 && !callee.isStatic() && callee.returnType().getSort() != Type.OBJECT;
        result = onlyUsed ? result : AliasState.PERHAPS;
      } else if (!flow.isConstructorChain(at.index())) {
        attempt.witness(at.index(), "wraps " + what + " by " + callee, goal);
        at.followResult(AliasTag.WRAPPER);
      } else if (ownsNothingElse(callee) && disposerForwards(attempt, at, callee)) {
        attempt.witness(at.index(), "hands " + what + " to " + callee, goal);
        return AliasState.WRAPPED;
      } else {
        result = AliasState.PERHAPS;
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
      if (flow.isConstructorChain(index)
          && Arrays.stream(Type.getArgumentTypes(((MethodInsnNode) flow.insn(index)).desc))
              .anyMatch(passed -> !model.resources().of(passed).isEmpty())) {
        return false;
      }
    }
    return true;
  }

  private boolean mayOwn(FieldInfo field) {
    return !field.isStatic()
        && (OwnershipContext.isChecked(flow.method().owner())
            ? model.isOwning(field)
            : !model.resources().of(field).isEmpty());
  }

  @Override
  public AliasState thrown(TrackedPoint at, AliasState before, AliasState after) {
    return before;
  }

  /** The checker wants the argument wrapped even where it is null. */
  @Override
  public AliasState whenNull(AliasState state) {
    return state == AliasState.APART ? AliasState.PERHAPS : state;
  }

  @Override
  public void returns(TrackedPoint at, AliasState state) {
    if (at.follows(0)) {
      attempt.witness(at.index(), "returns " + what, null);
    } else if (state != AliasState.WRAPPED) {
      // Only a new object that never met the argument is sure to be another resource.
      boolean unrelated =
          state == AliasState.APART
              && (at.operandCount() == 0
                  || flow.operand(at.index(), 0).stream()
                      .allMatch(origin -> InstructionQueries.opcode(flow, origin) == Opcodes.NEW));
      String action =
          unrelated
              ? "makes a new object without "
              : "returns what is not known to be one resource with ";
      attempt.flaw(unrelated ? Status.BROKEN : Status.UNPROVED, at.index(), action + what, null);
    }
  }
}
