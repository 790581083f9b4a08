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
  private final boolean outsideJdk;
  private final SummaryApplier applier;
  private final LibraryCalls libraryCalls;
  private final Map<Callback, PointsToSet> calledBack = new HashMap<>();

  /** {@code mayDefer} says whether there is a caller to leave callbacks to. */
  CallResolver(
      SummaryBuilder builder, Function<SummaryKey, EffectSummary> solved, boolean mayDefer) {
    this.builder = builder;
    this.shared = builder.shared();
    this.callees = shared.callees();
    this.solved = solved;
    this.mayDefer = mayDefer;
    this.outsideJdk = !builder.method().owner().origin().isJdk();
    this.libraryCalls = new LibraryCalls(builder, this, solved, mayDefer);
    this.applier = new SummaryApplier(builder, this::callBack, libraryCalls, mayDefer);
  }

  /** Forgets which calls were made, since the heap may have grown. */
  void startPass() {
    calledBack.clear();

    applier.startPass();
  }

  PointsToSet apply(EffectSummary summary, List<PointsToSet> arguments, CallSite site) {
    return applier.apply(summary, arguments, site);
  }

  LibraryCalls libraryCalls() {
    return libraryCalls;
  }

  PointsToSet callExactly(MethodInfo target, List<PointsToSet> arguments, CallSite site) {
    return apply(asSeenHere(target, callees.ofExactly(target, solved)), arguments, site);
  }

  private EffectSummary asSeenHere(MethodInfo callee, EffectSummary summary) {
    return outsideJdk ? shared.boundary().seenFromOutside(callee, summary) : summary;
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
        FieldInfo holder =
            receiver instanceof AbstractObject.AccessPath path ? path.holder() : null;
        PointsToSet stored =
            holder == null ? null : callStored(holder, call.on(PointsToSet.of(receiver)), site);
        result = stored == null ? result : result.union(stored);
        unidentified = stored == null ? unidentified.union(PointsToSet.of(receiver)) : unidentified;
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
      EffectSummary any = callees.ofVirtual(call.declared(), call.receiverType(), solved);
      any = isIntoJdk(call) ? asSeenHere(call.declared(), any) : any;
      result = result.union(apply(any, call.on(unidentified).arguments(), site));
    }
    return result;
  }

  /** Whether the library model accounts for the project's overriders of the method. */
  private boolean isIntoJdk(Callback call) {
    return outsideJdk
        && call.receiverType().origin().isJdk()
        && !(callees.isCallback(call.declared(), call.receiverType())
            && shared
                .library()
                .types()
                .isFunctional(Type.getObjectType(call.receiverType().name())));
  }

  /**
   * Calls the function in a field; null if it is no function, or not all that it may be is known.
   */
  @Nullable PointsToSet callStored(FieldInfo holder, Callback call, CallSite site) {
    boolean function =
        outsideJdk
            && (call.receiverType().origin().isJdk()
                ? !isIntoJdk(call)
                : callees.isCallback(call.declared(), call.receiverType()));
    return function ? libraryCalls.callStored(holder, call, site) : null;
  }

  /** Makes a call that is not in the method's own code, once in each pass. */
  private PointsToSet callBack(Callback callback, CallSite site) {
    if (calledBack.putIfAbsent(callback, PointsToSet.NONE) == null) {
      calledBack.put(callback, callVirtual(callback, site));
    }
    return calledBack.getOrDefault(callback, PointsToSet.NONE);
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
        && !isIntoJdk(call)
        && receiver instanceof AccessPath path
        && path.staticRoot() == null
        && builder.heap().callbackCount() < MAX_DEFERRED
        && (callees.isCallback(call.declared(), call.receiverType())
            || !callees.isDispatchKnown(call.declared(), call.receiverType()));
  }
}
