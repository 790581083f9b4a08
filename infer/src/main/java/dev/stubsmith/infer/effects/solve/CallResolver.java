package dev.stubsmith.infer.effects.solve;

import dev.stubsmith.infer.effects.heap.AbstractObject;
import dev.stubsmith.infer.effects.heap.AbstractObject.AccessPath;
import dev.stubsmith.infer.effects.heap.Callback;
import dev.stubsmith.infer.effects.heap.Callback.CallbackKind;
import dev.stubsmith.infer.effects.heap.EffectSummary;
import dev.stubsmith.infer.effects.heap.PointsToSet;
import dev.stubsmith.infer.flow.EvidenceChain;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.ClassOrigin;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/** The resolution of calls to their targets, on the fly from points-to sets, within one method. */
final class CallResolver {
  private static final int MAX_DEFERRED = 12;

  private final SummaryBuilder builder;
  private final EffectContext shared;
  private final CalleeModels callees;
  private final Function<SummaryKey, EffectSummary> solved;
  private final boolean mayDefer;
  private final SummaryApplier applier;
  private final Map<Callback, PointsToSet> calledBack = new HashMap<>();

  /** {@code mayDefer} says whether there is a caller to leave callbacks to. */
  CallResolver(
      SummaryBuilder builder, Function<SummaryKey, EffectSummary> solved, boolean mayDefer) {
    this.builder = builder;
    this.shared = builder.shared();
    this.callees = shared.callees();
    this.solved = solved;
    this.mayDefer = mayDefer;
    this.applier = new SummaryApplier(builder, this::callBack, mayDefer);
  }

  /** Forgets which calls were made, since the heap may have grown. */
  void startPass() {
    calledBack.clear();
    applier.startPass();
  }

  PointsToSet apply(EffectSummary summary, List<PointsToSet> arguments, CallSite site) {
    return applier.apply(summary, arguments, site);
  }

  PointsToSet callExactly(MethodInfo target, List<PointsToSet> arguments, CallSite site) {
    if (target.isVirtual()) {
      runOverriders(target, arguments.get(0), site);
    }
    return apply(callees.ofExactly(target, solved), arguments, site);
  }

  /** A call that dispatches on its receiver. */
  PointsToSet callVirtual(Callback call, CallSite site) {
    boolean covered = callees.isCoveredByContract(call.declared(), call.receiverType());
    PointsToSet result = PointsToSet.NONE;
    PointsToSet deferred = PointsToSet.NONE;
    PointsToSet unidentified = PointsToSet.NONE;
    for (AbstractObject receiver : call.receiver()) {
      MethodInfo target = targetOn(receiver, call, covered);
      if (target != null) {
        result =
            result.union(callExactly(target, call.on(PointsToSet.of(receiver)).arguments(), site));
      } else if (isLibraryMadeCallback(receiver, call)) {
        result = PointsToSet.ANY;
      } else if (!covered && shouldDefer(receiver, call)) {
        deferred = deferred.union(PointsToSet.of(receiver));
      } else {
        unidentified = unidentified.union(PointsToSet.of(receiver));
      }
    }
    if (!deferred.isEmpty()) {
      builder
          .heap()
          .defer(
              call.on(deferred),
              () ->
                  site.evidence()
                      .apply(EvidenceChain.remark(call.declared(), "is a callback", "")));
      result = call.kind() == CallbackKind.RESULT_USED ? result : PointsToSet.ANY;
    }
    // A string is no object to us, but what it gives back under a contract may be one.
    if (!unidentified.isEmpty() || (covered && call.receiver().isEmpty())) {
      runOverriders(call.declared(), unidentified, site);
      EffectSummary any = callees.ofVirtual(call.declared(), call.receiverType(), solved);
      result = result.union(apply(any, call.on(unidentified).arguments(), site));
    }
    return result;
  }

  /**
   * A call of one of Object's methods that a contract covers, unless the project's code may run.
   */
  void callImplicitly(
      MethodInfo declared, PointsToSet receivers, Type receiverType, CallSite site) {
    for (AbstractObject receiver : receivers) {
      ClassInfo type = builder.projectTypeOf(receiver, receiverType);
      if (type != null) {
        callBack(Callback.blind(declared, type, PointsToSet.of(receiver)), site);
      }
    }
  }

  /** Makes a call that is not in the method's own code, once in each pass. */
  private PointsToSet callBack(Callback callback, CallSite site) {
    if (callback.kind() == CallbackKind.IMPLICIT) {
      callImplicitly(callback.declared(), callback.receiver(), site.types().apply(0), site);
    } else if (calledBack.putIfAbsent(callback, PointsToSet.NONE) == null) {
      calledBack.put(callback, callVirtual(callback, site));
    }
    return calledBack.getOrDefault(callback, PointsToSet.NONE);
  }

  /** Runs the project's overriders that a library method, taken on trust, calls on its receiver. */
  private void runOverriders(MethodInfo library, PointsToSet receivers, CallSite site) {
    if (library.owner().origin() == ClassOrigin.PROJECT
        || builder.method().owner().origin().isJdk()
        || !callees.hasContract(library)) {
      return;
    }
    for (AbstractObject receiver : receivers) {
      ClassInfo type = builder.projectTypeOf(receiver, site.types().apply(0));
      if (type != null) {
        for (MethodInfo called : shared.templates().calledBy(library, type)) {
          CallSite inside =
              site.through(EvidenceChain.remark(library, "calls", called), CallSite.OBJECT);
          iterate(
              callBack(Callback.blind(called, type, PointsToSet.of(receiver)), inside),
              called.returnType(),
              inside);
        }
      }
    }
  }

  /** Library code that asks for an iterator goes on to use it. */
  private void iterate(PointsToSet result, Type type, CallSite site) {
    ClassInfo cursor = shared.names().classOf(type);
    if (cursor != null && cursor.name().equals("java/util/Iterator")) {
      for (String name : List.of("hasNext", "next")) {
        callBack(Callback.blind(cursor.methods(name).get(0), cursor, result), site);
      }
    }
  }

  /** The method that runs, if the receiver's class is known. */
  private @Nullable MethodInfo targetOn(AbstractObject receiver, Callback call, boolean covered) {
    ClassInfo exact = null;
    if (receiver instanceof AbstractObject.Allocated made && made.exact()) {
      exact = shared.names().classOf(made.type());
    } else if (receiver instanceof AccessPath path) {
      exact = classHeldBy(path.holder(), covered);
    }
    MethodInfo target =
        exact == null ? null : shared.context().hierarchy().select(exact, call.declared());
    return target == null || target.isAbstract() ? null : target;
  }

  /** Where a contract covers the call, a library's class adds nothing to the declared type. */
  private @Nullable ClassInfo classHeldBy(@Nullable FieldInfo field, boolean covered) {
    if (field == null || (covered && field.owner().origin() != ClassOrigin.PROJECT)) {
      return null;
    }
    ClassInfo held = shared.finalFields().classOf(field);
    return held != null && covered && held.origin() != ClassOrigin.PROJECT ? null : held;
  }

  /** What such a callback wraps, as Comparator.comparing's does, counted when it was made. */
  private boolean isLibraryMadeCallback(AbstractObject receiver, Callback call) {
    return receiver instanceof AbstractObject.Allocated made
        && !made.exact()
        && callees.isCallback(call.declared(), call.receiverType())
        && shared.callbackTypes().methodOf(shared.names().classOf(made.type())) != null;
  }

  private boolean shouldDefer(AbstractObject receiver, Callback call) {
    return mayDefer
        && receiver instanceof AccessPath path
        && path.staticRoot() == null
        && builder.heap().callbackCount() < MAX_DEFERRED
        && (callees.isCallback(call.declared(), call.receiverType())
            || !callees.isDispatchKnown(call.declared(), call.receiverType()));
  }
}
