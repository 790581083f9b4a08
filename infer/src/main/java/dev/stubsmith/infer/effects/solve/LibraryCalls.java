package dev.stubsmith.infer.effects.solve;

import dev.stubsmith.infer.effects.heap.AbstractObject;
import dev.stubsmith.infer.effects.heap.Callback;
import dev.stubsmith.infer.effects.heap.EffectSummary;
import dev.stubsmith.infer.effects.heap.HeapCell;
import dev.stubsmith.infer.effects.heap.PointsToSet;
import dev.stubsmith.infer.effects.library.LibraryModel;
import dev.stubsmith.infer.effects.library.ObjectUse;
import dev.stubsmith.infer.effects.library.OperandUse;
import dev.stubsmith.infer.effects.library.ValueSource;
import dev.stubsmith.infer.flow.EvidenceChain;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.flow.ValueOrigins;
import dev.stubsmith.infer.program.CallTargets;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.ClassOrigin;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/**
 * The calls from one method into libraries. A library call does what the library's own code or
 * contract says, and all that the project's methods do which the {@link LibraryModel} says it may
 * call back.
 */
final class LibraryCalls {
  /** Past this many, a method's uses of its arguments are resolved for any caller. */
  private static final int MAX_PENDING = 12;

  private final SummaryBuilder builder;
  private final EffectContext shared;
  private final LibraryModel library;
  private final CallResolver calls;
  private final Function<SummaryKey, EffectSummary> solved;
  private final boolean mayDefer;
  private final Set<HeapCell> pending = new HashSet<>();

  LibraryCalls(
      SummaryBuilder builder,
      CallResolver calls,
      Function<SummaryKey, EffectSummary> solved,
      boolean mayDefer) {
    this.builder = builder;
    this.mayDefer = mayDefer;
    this.shared = builder.shared();
    this.library = shared.library();
    this.calls = calls;
    this.solved = solved;
  }

  /**
   * Applies the project's side of a call, and returns what its overriders may return. The caller
   * applies the library's side, which runs the functions that are passed.
   */
  PointsToSet callBack(
      MethodFlow flow,
      int index,
      MethodInfo declared,
      @Nullable ClassInfo receiverType,
      List<PointsToSet> arguments,
      CallSite site) {
    if (!shared.callees().isModelled(declared)) {
      // A class may implement the project's interface by a method that it inherits from the JDK.
      if (receiverType != null
          && shared.context().dispatch().on(receiverType, declared)
              instanceof CallTargets.Known known) {
        known.methods().stream()
            .filter(shared.callees()::isModelled)
            .forEach(target -> useOperands(flow, index, target, true, false, site));
      }
      return PointsToSet.NONE;
    }
    boolean function =
        receiverType != null
            && shared.callees().isCallback(declared, receiverType)
            && library.types().isFunctional(Type.getObjectType(receiverType.name()));
    // Where only its effects matter, an overrider is one more callback, and can wait for the
    // caller.
    boolean asCallback =
        receiverType != null
            && !function
            && receiverType.origin() != ClassOrigin.PROJECT
            && !PointsToSet.tracks(declared.returnType())
            && isArgument(flow.operand(index, 0))
            && shared.callees().isDeclaredPure(declared);
    useOperands(flow, index, declared, true, asCallback, site);
    List<Type> parameters = declared.argumentTypes();
    for (int position = declared.isStatic() ? 0 : 1;
        position < Math.min(parameters.size(), arguments.size());
        position++) {
      // What the JDK's own functions call has just been counted.
      if (library.types().isFunctional(parameters.get(position))
          && library.sources(flow, flow.operand(index, position), parameters.get(position)).stream()
              .allMatch(library::isMadeByJdk)) {
        arguments.set(position, PointsToSet.NONE);
      }
    }
    return receiverType == null || function || asCallback
        ? PointsToSet.NONE
        : runOverriders(flow, index, declared, receiverType, arguments, site);
  }

  private PointsToSet runOverriders(
      MethodFlow flow,
      int index,
      MethodInfo declared,
      ClassInfo receiverType,
      List<PointsToSet> arguments,
      CallSite site) {
    // The class of a new object is known, unless it is a copy or is being constructed.
    PointsToSet receivers =
        arguments
            .get(0)
            .flatMap(
                object ->
                    object instanceof AbstractObject.Allocated made
                            && (made.exact() || !isOurs(made.type()))
                        ? PointsToSet.NONE
                        : PointsToSet.of(object));
    PointsToSet result = PointsToSet.NONE;
    if (!receivers.isEmpty()) {
      List<PointsToSet> passed = new ArrayList<>(arguments);
      passed.set(0, receivers);
      for (ValueSource source :
          library.sources(flow, flow.operand(index, 0), Type.getObjectType(receiverType.name()))) {
        if (source instanceof ValueSource.ProjectObject
            || source instanceof ValueSource.AnyOfType) {
          result =
              result.union(
                  calls.apply(
                      solved.apply(new SummaryKey.OverridersKey(declared, source)), passed, site));
        }
      }
    }
    return result;
  }

  private boolean isOurs(Type type) {
    ClassInfo named = shared.context().hierarchy().classOf(type);
    return named == null || !named.origin().isJdk();
  }

  /** With {@code skipsFunctions}, the project's functions among the operands are left out. */
  void useOperands(
      MethodFlow flow,
      int index,
      MethodInfo callee,
      boolean skipsFunctions,
      boolean withOverriders,
      CallSite site) {
    List<Type> parameters = callee.argumentTypes();
    for (int position = 0;
        position < Math.min(parameters.size(), flow.operandCount(index));
        position++) {
      int argument = position;
      if (!library.types().isInert(parameters.get(position))) {
        OperandUse use =
            library.useOf(
                flow, index, callee, position, () -> changes(callee, argument), skipsFunctions);
        use(
            flow,
            flow.operand(index, position),
            withOverriders && position == 0 ? use.withOverriders() : use,
            callee,
            site);
      }
    }
    run(library.usesBeyondOperands(callee, () -> changes(callee, -1)), callee, site);
  }

  /** Applies a library's use of a value, or leaves it to the caller if the value is an argument. */
  void use(
      MethodFlow flow, ValueOrigins operand, OperandUse whole, MethodInfo callee, CallSite site) {
    library.forEachValue(
        flow,
        operand,
        whole,
        (value, use) -> {
          List<ValueSource> sources = library.sources(flow, value, use.role());
          Set<ObjectUse> uses = library.apply(use, sources);
          HeapCell cell =
              uses.isEmpty() || !mayDefer || !isArgument(value)
                  ? null
                  : new HeapCell(
                      AbstractObject.AccessPath.ofArgument(ValueOrigins.argument(value.get(0))),
                      new PendingUse(use, sources));
          if (cell != null
              && (pending.contains(cell) || (pending.size() < MAX_PENDING && pending.add(cell)))) {
            builder
                .heap()
                .write(
                    cell.object(),
                    cell.location(),
                    () -> site.evidence().apply(EvidenceChain.remark(callee, "may call back", "")));
          } else {
            run(uses, callee, site);
          }
        });
  }

  /**
   * Takes up a use that a callee has left to its caller; {@code way} leads to the library's call.
   */
  void resume(PendingUse use, AbstractObject argument, EvidenceChain way, CallSite site) {
    MethodInfo standIn = shared.callees().standIn();
    CallSite inside = site.through(way, CallSite.OBJECT);
    MethodFlow flow = site.flow();
    if (flow != null
        && argument instanceof AbstractObject.AccessPath path
        && path.isArgument()
        && path.argument() < flow.operandCount(site.index())) {
      use(
          flow,
          flow.operand(site.index(), path.argument()),
          use.use(),
          way.lastNamed(standIn),
          inside);
    } else {
      run(library.apply(use.use(), use.fallback()), way.lastNamed(standIn), inside);
    }
  }

  private static boolean isArgument(ValueOrigins value) {
    return value.count() == 1 && ValueOrigins.isArgument(value.get(0));
  }

  /** Whether the callee's code may change an argument or, for -1, anything at all. */
  private boolean changes(MethodInfo callee, int argument) {
    if (callee.isOverridable() || shared.callees().hasContract(callee)) {
      return true;
    }
    EffectSummary code = solved.apply(new SummaryKey.BodyKey(callee));
    if (code.unknown() != null || !code.callbacks().isEmpty()) {
      return true;
    }
    return code.writes().keySet().stream()
        .anyMatch(
            cell ->
                argument < 0
                    || !(cell.object() instanceof AbstractObject.AccessPath path)
                    || path.argument() == argument);
  }

  /** Applies all that the project's callbacks do, given these uses by a library method. */
  void run(Set<ObjectUse> uses, MethodInfo callee, CallSite site) {
    MethodInfo standIn = shared.callees().standIn();
    CallSite named =
        new CallSite(
            site.index(),
            site.types(),
            inside -> site.evidence().apply(inside.replacing(standIn, callee)),
            site.depth(),
            null);
    for (ObjectUse use : uses) {
      calls.apply(solved.apply(new SummaryKey.CallbacksKey(standIn, use)), List.of(), named);
    }
  }

  /**
   * Calls the function in a field, if all that the field can hold is known.
   *
   * @return the result; null if it is not known
   */
  @Nullable PointsToSet callStored(FieldInfo field, Callback call, CallSite site) {
    List<ValueSource> sources = library.sources(field);
    if (!sources.stream()
        .allMatch(
            source -> source instanceof ValueSource.ProjectObject || library.isMadeByJdk(source))) {
      return null;
    }
    PointsToSet result = PointsToSet.NONE;
    MethodInfo declared = call.declared();
    for (ValueSource source : sources) {
      if (source instanceof ValueSource.ProjectObject) {
        result =
            result.union(
                calls.apply(
                    solved.apply(new SummaryKey.OverridersKey(declared, source)),
                    call.arguments(),
                    site));
      } else {
        run(library.callOf(source), declared, site);
        boolean combinator = declared.owner().name().matches("java/util/(Comparator|function/.*)");
        result =
            combinator
                ? PointsToSet.ANY
                : result.union(
                    calls.apply(shared.boundary().opaque(declared), call.arguments(), site));
      }
    }
    return result;
  }
}
