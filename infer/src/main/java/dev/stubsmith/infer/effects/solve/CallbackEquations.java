package dev.stubsmith.infer.effects.solve;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.effects.heap.AbstractObject;
import dev.stubsmith.infer.effects.heap.EffectSummary;
import dev.stubsmith.infer.effects.heap.HeapCell;
import dev.stubsmith.infer.effects.heap.HeapLocation;
import dev.stubsmith.infer.effects.heap.PointsToSet;
import dev.stubsmith.infer.effects.library.CallbackGraph;
import dev.stubsmith.infer.effects.library.LibraryModel;
import dev.stubsmith.infer.effects.library.ObjectUse;
import dev.stubsmith.infer.effects.library.ValueSource;
import dev.stubsmith.infer.flow.EvidenceChain;
import dev.stubsmith.infer.flow.InstructionSite;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.LambdaInsn;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.objectweb.asm.tree.MethodInsnNode;

/** The equations of the side-effect analysis for what libraries call back. */
final class CallbackEquations {
  private final EffectEquations equations;
  private final EffectContext shared;
  private final AnalysisContext context;
  private final boolean skipsUnknown;

  private final Map<ObjectUse, CallbackGraph.Expansion> expansions = new ConcurrentHashMap<>();

  CallbackEquations(EffectEquations equations, EffectContext shared, boolean skipsUnknown) {
    this.equations = equations;
    this.shared = shared;
    this.context = shared.context();
    this.skipsUnknown = skipsUnknown;
  }

  EffectSummary ofCallbacks(
      SummaryKey.CallbacksKey key, Function<SummaryKey, EffectSummary> solved) {
    CallbackGraph.Expansion found =
        expansions.computeIfAbsent(key.use(), shared.library().graph()::expand);
    MethodInfo standIn = key.method();

    if (found.unknown != null && !skipsUnknown) {
      return EffectEquations.unknown(standIn, found.unknown);
    }
    Map<HeapCell, EvidenceChain> writes = new LinkedHashMap<>();
    found.writes.forEach(
        location ->
            writes.put(
                new HeapCell(AbstractObject.Any.OBJECT, location),
                EvidenceChain.remark(
                    standIn, "may write, in an object that it was handed earlier,", location)));
    EffectSummary all =
        equations.join(
            standIn,
            found.callbacks,
            callback -> solved.apply(new SummaryKey.CalledBackKey(callback)));
    return all.unknown() != null
        ? all
        : all.or(EffectSummary.writing(writes))
            .or(
                equations.join(
                    standIn,
                    found.uses,
                    use -> solved.apply(new SummaryKey.CallbacksKey(standIn, use))));
  }

  /**
   * A library method's annotation applies at each call in the project, and passes down to
   * overriders. So it covers the callbacks of all those calls, and the overriders.
   */
  EffectSummary atCallSites(MethodInfo method, Function<SummaryKey, EffectSummary> solved) {
    SummaryBuilder builder = new SummaryBuilder(shared, method, skipsUnknown);
    CallResolver calls = new CallResolver(builder, solved, false);
    List<MethodInfo> named = new ArrayList<>(context.uses().calleesNamed(method.name()));
    named.removeIf(
        other ->
            !context.hierarchy().unbridged(other).equals(method)
                && !(method.isOverridable()
                    && context.hierarchy().overridden(other).contains(method)));
    EffectSummary own =
        shared.boundary().seenFromOutside(method, equations.forAnyReceiver(method, solved));
    // Without a call in sight, the functions that it is given are unknown.
    calls.apply(
        named.isEmpty() ? own : own.withoutCallbacks(),
        EffectEquations.argumentsForAnyCaller(method),
        CallSite.ANYWHERE);
    Set<MethodInfo> overriders = new LinkedHashSet<>(context.overrides().inputOverriders(method));
    for (MethodInfo callee : named) {
      if (!shared.callees().isModelled(callee)) {
        overriders.add(callee);
        continue;
      }
      if (!context.hierarchy().unbridged(callee).equals(method)
          && !shared.callees().hasContract(method)) {
        calls.apply(
            shared.boundary().opaque(callee).withoutCallbacks(),
            EffectEquations.argumentsForAnyCaller(callee),
            CallSite.ANYWHERE);
      }
      for (InstructionSite site : context.uses().callsNaming(callee)) {
        MethodFlow flow = context.flows().of(site.method());
        if (flow == null) {
          builder.giveUp(
              EvidenceChain.remark(site.method(), "calls it, and is too large or malformed", ""));
        } else if (flow.isReachable(site.index()) && !builder.hasGivenUp()) {
          calls
              .libraryCalls()
              .useOperands(
                  flow,
                  site.index(),
                  callee,
                  false,
                  false,
                  CallSite.in(flow, site.index(), callee));
          if (fillsOlderArray(flow, site.index(), solved)) {
            builder
                .heap()
                .write(
                    AbstractObject.Any.OBJECT,
                    HeapLocation.ArrayElements.REFERENCE,
                    () ->
                        EvidenceChain.at(
                            flow, site.index(), "may have an older array filled by", callee));
          }
        }
      }
    }
    if (method.name().equals("toString") && method.owner().name().equals(Hierarchy.OBJECT)) {
      // A concatenation may call it on anything.
      calls
          .libraryCalls()
          .run(
              shared
                  .library()
                  .apply(
                      LibraryModel.inspection("toString"),
                      List.of(new ValueSource.AnyOfType(CallSite.OBJECT))),
              method,
              CallSite.ANYWHERE);
    }
    EffectSummary atSites = builder.summarise(PointsToSet.NONE);
    return atSites.unknown() != null
        ? atSites
        : atSites.or(
            equations.join(
                method,
                overriders,
                overrider -> solved.apply(new SummaryKey.BoundKey(overrider)).onAnyObjects()));
  }

  /** Whether the call is a {@code toArray} whose generator is not seen to make a new array. */
  private static boolean fillsOlderArray(
      MethodFlow flow, int index, Function<SummaryKey, EffectSummary> solved) {
    MethodInsnNode call = (MethodInsnNode) flow.insn(index);
    if (!call.name.equals("toArray")
        || !call.desc.startsWith("(Ljava/util/function/IntFunction;")) {
      return false;
    }
    if (!(flow.soleSource(flow.operand(index, 1)) instanceof LambdaInsn generator)) {
      return true;
    }
    for (AbstractObject array :
        solved.apply(new SummaryKey.BodyKey(generator.lambda().methods().get(0))).result()) {
      if (!(array instanceof AbstractObject.Allocated)) {
        return true;
      }
    }
    return false;
  }
}
