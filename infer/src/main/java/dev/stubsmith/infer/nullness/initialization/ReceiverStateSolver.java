package dev.stubsmith.infer.nullness.initialization;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.fact.Reason;
import dev.stubsmith.infer.flow.InstructionSite;
import dev.stubsmith.infer.nullness.flow.MethodNullness;
import dev.stubsmith.infer.nullness.flow.NullPremise;
import dev.stubsmith.infer.nullness.flow.NullnessStore;
import dev.stubsmith.infer.nullness.flow.Postcondition;
import dev.stubsmith.infer.nullness.flow.TrackedExpression;
import dev.stubsmith.infer.nullness.model.Initializers;
import dev.stubsmith.infer.nullness.model.SlotQualifiers;
import dev.stubsmith.infer.nullness.model.SlotResolver;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.claim.Target;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;

/**
 * Finds the helpers that are safe to call on an unfinished object: they keep it to themselves, and
 * rely only on fields that every caller has set. All are assumed to be, and each that fails is
 * withdrawn until none does. Any other keeps the checker's warning at the constructor's call.
 */
public final class ReceiverStateSolver {
  private final AnalysisContext context;
  private final SlotQualifiers qualifiers;
  private final ConstructorHelpers helpers;
  private final SlotResolver slots;
  private final Function<MethodInfo, @Nullable MethodNullness> runs;
  private final Predicate<MethodInfo> mayRequire;
  private final Map<MethodInfo, ReceiverUses> live = new LinkedHashMap<>();
  private final Map<MethodInfo, Reason> obstacles = new HashMap<>();
  private final Map<MethodInfo, ClassInfo> frames = new HashMap<>();
  private final Map<MethodInfo, Set<FieldInfo>> required = new HashMap<>();

  private final Predicate<FieldInfo> holdsNoNull;

  /**
   * Solves for all helpers.
   *
   * @param mayRequire tells the methods that can be given a precondition
   * @param holdsNoNull tells the fields that are proved to be non-null once they are set
   */
  public ReceiverStateSolver(
      AnalysisContext context,
      SlotQualifiers qualifiers,
      ConstructorHelpers helpers,
      Function<MethodInfo, @Nullable MethodNullness> runs,
      Predicate<MethodInfo> mayRequire,
      Predicate<FieldInfo> holdsNoNull) {
    this.holdsNoNull = holdsNoNull;
    this.context = context;
    this.qualifiers = qualifiers;
    this.helpers = helpers;
    this.runs = runs;
    this.mayRequire = mayRequire;
    slots = new SlotResolver(context.hierarchy());
    helpers.all().stream().filter(helper -> !helper.isStatic()).forEach(this::admit);
    for (int count = -1; count != live.size(); ) {
      count = live.size();
      findFrames();
      live.keySet().retainAll(frames.keySet());
      findRequirements();
      for (MethodInfo helper : List.copyOf(live.keySet())) {
        obstacleTo(helper).ifPresent(reason -> withdraw(helper, reason));
      }
    }
  }

  private void admit(MethodInfo helper) {
    if (context.contracts().on(helper).stream()
        .anyMatch(
            declared ->
                declared.target().equals(Target.RECEIVER)
                    && ReceiverState.isStatedBy(declared.annotation()))) {
      return;
    }
    MethodNullness run = runs.apply(helper);
    ReceiverUses uses = run == null ? ReceiverUses.NONE : ReceiverUses.of(run, context, qualifiers);
    live.put(helper, uses);
    if (uses.escape() != null) {
      withdraw(helper, uses.escape().reason());
    } else if ((run == null && !helper.isAbstract()) || helper.owner().canonicalName() == null) {
      withdraw(helper, Reason.of("its code cannot be read, or its receiver cannot be named"));
    } else if (!context.options().isFor("nullness")) {
      doubtAbout(helper, uses).ifPresent(doubt -> withdraw(helper, doubt));
    }
  }

  /** What only the declared types rule out, so that the annotation can at most be proposed. */
  private Optional<Reason> doubtAbout(MethodInfo helper, ReceiverUses uses) {
    if (context.externalAccess().mayHaveUnseenOverriders(helper)) {
      return Optional.of(Reason.of("an unseen overrider may rely on its fields"));
    }
    return uses.fields().stream()
        .filter(holdsNoNull.negate())
        .findFirst()
        .map(field -> Reason.of("it relies on " + field.name() + ", which may be assigned null"));
  }

  private void withdraw(MethodInfo helper, Reason reason) {
    live.remove(helper);
    obstacles.put(helper, reason);
  }

  /**
   * For each helper that an unfinished object can reach, the class up to which that is always set.
   */
  private void findFrames() {
    frames.clear();
    for (boolean changed = true; changed; ) {
      changed = false;
      for (MethodInfo helper : live.keySet()) {
        for (InstructionSite call : helpers.callsOf(helper)) {
          ClassInfo given =
              call.method().isConstructor() ? frameAt(call) : frames.get(call.method());
          if (given != null) {
            ClassInfo met = meet(meet(given, helper.owner()), frames.getOrDefault(helper, given));
            // An overrider must accept all that the method that it overrides does.
            for (MethodInfo parent : context.overrides().overridden(helper)) {
              met = meet(met, frames.getOrDefault(parent, met));
            }
            changed |= !met.equals(frames.put(helper, met));
          }
        }
      }
    }
  }

  /** The class up to which a constructor has set the object at a call; null if it is finished. */
  private @Nullable ClassInfo frameAt(InstructionSite call) {
    ClassInfo type = call.method().owner();
    MethodNullness run = runs.apply(call.method());
    if (run != null
        && (run.flow().delegates()
            || ownFields(type)
                .allMatch(
                    field ->
                        qualifiers.of(field).allowsNull() || isSet(run, call.index(), field)))) {
      return type.isFinal() ? null : type;
    }
    List<ClassInfo> above = context.hierarchy().supertypes(type);
    return above.size() > 1 && !above.get(1).isInterface() ? above.get(1) : object();
  }

  private ClassInfo meet(ClassInfo one, ClassInfo other) {
    return context.hierarchy().supertypes(one).stream()
        .filter(
            type ->
                !type.isInterface()
                    && type.canonicalName() != null
                    && context.hierarchy().isSubtype(other, type.name()))
        .findFirst()
        .orElseGet(this::object);
  }

  private ClassInfo object() {
    return Objects.requireNonNull(context.program().find(Hierarchy.OBJECT));
  }

  private static Stream<FieldInfo> ownFields(ClassInfo type) {
    return type.fields().stream()
        .filter(
            field ->
                !field.isStatic()
                    && !field.has(Opcodes.ACC_SYNTHETIC)
                    && MethodNullness.isReference(field.type()));
  }

  private static boolean isSet(MethodNullness run, int index, FieldInfo field) {
    return isSet(run, run.storeBefore(index), field);
  }

  private static boolean isSet(MethodNullness run, @Nullable NullnessStore store, FieldInfo field) {
    Set<NullPremise> premises =
        store == null ? null : store.get(TrackedExpression.FieldRead.own(field));
    return premises != null
        && premises.stream()
            .noneMatch(
                premise ->
                    premise instanceof NullPremise.OnEntry
                        || premise == NullPremise.RefinementState.ABSENT
                        || premise == NullPremise.RefinementState.DEREFERENCED
                        || (premise instanceof NullPremise.ProducedBy produced
                            && run.isNullConstant(produced.origin())));
  }

  /** The fields that each helper, or one that it calls, relies on beyond its frame. */
  private void findRequirements() {
    required.clear();
    live.forEach((helper, uses) -> required.put(helper, new LinkedHashSet<>()));
    for (boolean changed = true; changed; ) {
      changed = false;
      for (Map.Entry<MethodInfo, ReceiverUses> entry : live.entrySet()) {
        MethodInfo helper = entry.getKey();
        List<FieldInfo> fields = new ArrayList<>(entry.getValue().fields());
        for (int call : entry.getValue().calls()) {
          MethodNullness run = Objects.requireNonNull(runs.apply(helper));
          requiredBy(slots.callee(run.flow().insn(call))).stream()
              .filter(field -> !isSet(run, call, field))
              .forEach(fields::add);
        }
        fields.removeIf(field -> isInFrame(helper, field));
        changed |= requiredBy(helper).addAll(fields);
      }
    }
  }

  private Set<FieldInfo> requiredBy(@Nullable MethodInfo helper) {
    return required.getOrDefault(helper, new HashSet<>());
  }

  private boolean isInFrame(MethodInfo helper, FieldInfo field) {
    return context
        .hierarchy()
        .isSubtype(Objects.requireNonNull(frames.get(helper)), field.owner().name());
  }

  private Optional<Reason> obstacleTo(MethodInfo helper) {
    ReceiverUses uses = Objects.requireNonNull(live.get(helper));
    for (MethodInfo other : related(helper, uses)) {
      if (!live.containsKey(other)) {
        return Optional.of(
            Reason.of("it may lead to " + other + ", which needs a finished object"));
      }
    }
    for (FieldInfo field : uses.fields()) {
      if (isInFrame(helper, field) && !isSetByEachConstructor(field)) {
        return Optional.of(
            Reason.of("it relies on " + field.name() + ", which a constructor leaves unset"));
      }
    }
    for (FieldInfo field : requiredBy(helper)) {
      if (!mayRequire.test(helper)
          || !field.equals(context.hierarchy().field(helper.owner(), field.name()))
          || !context.uses().callsNaming(helper).stream()
              .allMatch(call -> establishes(call, field))) {
        return Optional.of(
            Reason.of("it relies on " + field.name() + ", which may still be unset"));
      }
    }
    return Optional.empty();
  }

  private Set<MethodInfo> related(MethodInfo helper, ReceiverUses uses) {
    Set<MethodInfo> related = new LinkedHashSet<>(context.overrides().inputOverriders(helper));
    for (int call : uses.calls()) {
      related.add(Objects.requireNonNull(slots.callee(helper.body().instructions.get(call))));
    }
    return related;
  }

  private boolean isSetByEachConstructor(FieldInfo field) {
    return field.isFinal()
        || field.owner().methods("<init>").stream()
            .allMatch(
                constructor -> {
                  MethodNullness run = field.owner().isInput() ? runs.apply(constructor) : null;
                  return run != null
                      && (run.flow().delegates()
                          || isSet(run, run.atExit(Postcondition.ExitCondition.ALWAYS), field));
                });
  }

  /** Whether a checker finds a non-null field set at a call. */
  private boolean establishes(InstructionSite call, FieldInfo field) {
    MethodInfo caller = call.method();
    MethodNullness run = runs.apply(caller);
    if (run == null || caller.isSynthetic() || !Initializers.isOnThis(run.flow(), call.index())) {
      return false;
    }
    if (isSet(run, call.index(), field) || requiredBy(caller).contains(field)) {
      return true;
    }
    // In a finished object, the checker goes by the declared types of the caller's own class.
    return !caller.isConstructor()
        && !helpers.contains(caller)
        && caller.owner().equals(field.owner());
  }

  /** The helpers that are safe, with their states. */
  public Map<MethodInfo, ReceiverState> states() {
    Map<MethodInfo, ReceiverState> states = new LinkedHashMap<>();
    live.forEach((helper, uses) -> states.put(helper, stateOf(helper, uses)));
    return states;
  }

  private ReceiverState stateOf(MethodInfo helper, ReceiverUses uses) {
    Set<MethodInfo> related = related(helper, uses);
    ClassInfo frame = Objects.requireNonNull(frames.get(helper));
    boolean framed =
        !frame.equals(object())
            && (!related.isEmpty()
                || uses.fields().stream().anyMatch(field -> isInFrame(helper, field)));
    List<InstructionSite> calls =
        helpers.callsOf(helper).stream()
            .filter(
                call ->
                    call.method().isConstructor()
                        ? frameAt(call) != null
                        : live.containsKey(call.method()))
            .toList();
    Set<NullPremise> premises = new LinkedHashSet<>();
    Set<FieldInfo> unset = new LinkedHashSet<>();
    for (InstructionSite call : calls) {
      MethodNullness run = runs.apply(call.method());
      NullnessStore store = run == null ? null : run.storeBefore(call.index());
      boolean completes =
          framed && call.method().isConstructor() && call.method().owner().equals(frame);
      for (FieldInfo field : completes ? ownFields(frame).toList() : requiredBy(helper)) {
        Set<NullPremise> known =
            store == null ? null : store.get(TrackedExpression.FieldRead.own(field));
        if (known == null) {
          unset.add(field);
        } else if (!qualifiers.of(field).allowsNull()) {
          premises.addAll(known);
        }
      }
    }
    boolean onlyUnfinished =
        helper.has(Opcodes.ACC_PRIVATE)
            && calls.size() == context.uses().callsNaming(helper).size()
            && calls.stream().allMatch(call -> call.method().isConstructor());
    return new ReceiverState(
        onlyUnfinished,
        framed ? frame : null,
        requiredBy(helper),
        premises,
        related,
        unset,
        calls.get(0),
        doubtAbout(helper, uses).isEmpty());
  }

  /** Why a helper that a constructor calls is not safe for that. */
  public Optional<Reason> obstacle(MethodInfo helper) {
    return Optional.ofNullable(obstacles.get(helper));
  }
}
