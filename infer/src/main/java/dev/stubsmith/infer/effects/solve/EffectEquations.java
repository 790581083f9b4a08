package dev.stubsmith.infer.effects.solve;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.contracts.AnnotationSource;
import dev.stubsmith.infer.contracts.DeclaredAnnotation;
import dev.stubsmith.infer.effects.heap.AbstractObject;
import dev.stubsmith.infer.effects.heap.EffectSummary;
import dev.stubsmith.infer.effects.heap.HeapCell;
import dev.stubsmith.infer.effects.heap.HeapLocation;
import dev.stubsmith.infer.effects.heap.PointsToSet;
import dev.stubsmith.infer.effects.solve.SummaryKey.DispatchKey;
import dev.stubsmith.infer.fact.World;
import dev.stubsmith.infer.flow.EvidenceChain;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.flow.Placeholders;
import dev.stubsmith.infer.program.CallTargets;
import dev.stubsmith.infer.program.ClassOrigin;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.solver.Equations;
import dev.stubsmith.stubs.semantics.KnownAnnotation;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * The equations of the side-effect analysis. Their least fixed point starts from "does nothing", so
 * recursion adds no effects of its own.
 */
final class EffectEquations implements Equations<SummaryKey, EffectSummary> {
  /** A summary with more cells than this is far from any annotation, and slows every caller. */
  private static final int MAX_CELLS = 300;

  private static final int MAX_CALLBACKS = 32;

  private final EffectContext shared;
  private final AnalysisContext context;
  private final boolean skipsUnknown;
  private final CallbackEquations callbackEquations;

  /** With {@code skipsUnknown}, summaries hold the writes that can be seen, and bound nothing. */
  EffectEquations(EffectContext shared, boolean skipsUnknown) {
    this.shared = shared;
    this.context = shared.context();
    this.skipsUnknown = skipsUnknown;
    this.callbackEquations = new CallbackEquations(this, shared, skipsUnknown);
  }

  @Override
  public EffectSummary initial(SummaryKey key) {
    return EffectSummary.NOTHING;
  }

  @Override
  public EffectSummary evaluate(SummaryKey key, Function<SummaryKey, EffectSummary> solved) {
    if (key instanceof DispatchKey call) {
      return ofTargets(call, solved);
    } else if (key instanceof SummaryKey.OverridersKey call) {
      return join(
          call.method(),
          shared.library().overriders(call.receiver(), call.method()),
          target -> ofTarget(target, true, solved));
    } else if (key instanceof SummaryKey.CallbacksKey callbacks) {
      return callbackEquations.ofCallbacks(callbacks, solved);
    } else if (key instanceof SummaryKey.CallSitesKey) {
      return callbackEquations.atCallSites(key.method(), solved);
    }
    return key instanceof SummaryKey.BodyKey
        ? ofBody(key.method(), solved)
        : key instanceof SummaryKey.CalledBackKey
            ? bound(key.method(), true, solved).onAnyObjects()
            : bound(key.method(), false, solved);
  }

  private EffectSummary ofBody(MethodInfo method, Function<SummaryKey, EffectSummary> solved) {
    if (method.isIntrinsic()) {
      return unknown(method, "the JVM replaces with code of its own");
    }
    MethodFlow flow = context.flows().of(method);
    if (flow == null) {
      return unknown(
          method,
          method.hasBody()
              ? "is too large or malformed"
              : method.isAbstract() ? "has no body" : "is native");
    }
    if (Placeholders.mayBeReplaced(method, context.hierarchy())) {
      return unknown(method, "only throws where a result is due, so a build may replace its body");
    }
    return new EffectInterpreter(flow, new SummaryBuilder(shared, method, skips(method)), solved)
        .summarise();
  }

  private boolean skips(MethodInfo method) {
    return skipsUnknown && method.owner().isInput();
  }

  private EffectSummary ofTargets(DispatchKey call, Function<SummaryKey, EffectSummary> solved) {
    CallTargets targets = context.dispatch().on(call.receiverType(), call.method());
    if (targets instanceof CallTargets.Unknown unseen) {
      return unknown(call.method(), unseen.cause());
    }
    // The library model says which of the project's overriders can be behind a JDK type.
    boolean modelled = call.receiverType().origin() == ClassOrigin.JDK;
    return join(
        call.method(),
        ((CallTargets.Known) targets)
            .methods().stream()
                .filter(target -> !modelled || target.owner().origin() != ClassOrigin.PROJECT)
                .toList(),
        target -> ofTarget(target, !call.receiverType().origin().isJdk(), solved));
  }

  private EffectSummary ofTarget(
      MethodInfo target, boolean outsideJdk, Function<SummaryKey, EffectSummary> solved) {
    if (isHook(target) || target.isAbstract()) {
      return unknown(target, "is there to be overridden, perhaps by unseen code");
    }
    EffectSummary summary = shared.callees().ofExactly(target, solved);
    return outsideJdk ? shared.boundary().seenFromOutside(target, summary) : summary;
  }

  /** Any of these may happen. It asks for no more once one is unknown. */
  <T> EffectSummary join(
      MethodInfo method, Collection<T> parts, Function<T, EffectSummary> summaryOf) {
    EffectSummary all = EffectSummary.NOTHING;
    for (T part : parts) {
      EffectSummary one = summaryOf.apply(part);
      all =
          one.unknown() != null
                  && skipsUnknown
                  && (method.owner().isInput()
                      || !(part instanceof MethodInfo target && target.owner().origin().isJdk()))
              ? all
              : all.or(one);
      if (all.unknown() != null) {
        break;
      }
    }
    return all;
  }

  static List<PointsToSet> argumentsForAnyCaller(MethodInfo method) {
    List<PointsToSet> arguments = EffectInterpreter.argumentsOf(method);
    if (method.isConstructor()) {
      arguments.set(
          0,
          PointsToSet.of(
              new AbstractObject.Allocated(0, Type.getObjectType(method.owner().name()), false)));
    }
    return arguments;
  }

  /**
   * In an open world: whether a method is an extension point, whose body tells nothing of what a
   * client's overrider does. That is so for a default method, and for one that is empty, only
   * throws, or just hands back a constant or a parameter.
   */
  private boolean isHook(MethodInfo method) {
    if (context.options().world() != World.OPEN || !method.hasBody()) {
      return false;
    }
    boolean ours = method.owner().origin() == ClassOrigin.PROJECT;
    boolean placeholder =
        !method.hasReturn()
            || method.instructionCount() == 1
            || (ours && method.owner().isInterface())
            || ((ours || method.has(Opcodes.ACC_PROTECTED)) && !usesMembers(method));
    return placeholder && context.externalAccess().mayHaveUnseenOverriders(method);
  }

  private static boolean usesMembers(MethodInfo method) {
    return Arrays.stream(method.body().instructions.toArray())
        .anyMatch(insn -> insn instanceof FieldInsnNode || insn instanceof MethodInsnNode);
  }

  private EffectSummary bound(
      MethodInfo method, boolean calledBack, Function<SummaryKey, EffectSummary> solved) {
    EffectSummary open = forAnyReceiver(method, solved);
    boolean leavesToCaller = false;
    for (HeapCell cell : open.writes().keySet()) {
      leavesToCaller |=
          cell.location() == HeapLocation.Special.PIPELINE
              || cell.location() instanceof HeapLocation.Deferred;
    }
    if (open.unknown() != null
        || (open.callbacks().isEmpty() && !leavesToCaller && !method.isConstructor())) {
      return open;
    }
    List<PointsToSet> arguments = argumentsForAnyCaller(method);
    for (int argument = 1; calledBack && argument < arguments.size(); argument++) {
      if (shared.library().types().isFunctional(method.argumentTypes().get(argument))) {
        arguments.set(argument, PointsToSet.NONE);
      }
    }
    SummaryBuilder builder = new SummaryBuilder(shared, method, skips(method));
    builder.repeat(
        () -> {
          new CallResolver(builder, solved, false).apply(open, arguments, CallSite.ANYWHERE);
          return false;
        });
    return builder.summarise(PointsToSet.NONE);
  }

  /**
   * An input's own annotation is never used for it: its code has to speak. The exception is a JDK
   * method that only a built-in contract bounds, so that a pack covers {@code println}.
   */
  EffectSummary forAnyReceiver(MethodInfo method, Function<SummaryKey, EffectSummary> solved) {
    if (method.owner().isInput() && !hasOnlyBuiltInBound(method)) {
      return byCode(method, solved);
    }
    return method.isOverridable()
        ? shared.callees().ofVirtual(method, method.owner(), solved)
        : shared.callees().ofExactly(method, solved);
  }

  private boolean hasOnlyBuiltInBound(MethodInfo method) {
    return method.owner().origin().isJdk()
        && !method.isAbstract()
        && !context.contracts().on(method).isEmpty()
        && context.contracts().on(method).stream()
            .filter(declared -> KnownAnnotation.of(declared.annotation()).boundsWrites())
            .map(DeclaredAnnotation::source)
            .collect(Collectors.toSet())
            .equals(Set.of(AnnotationSource.BUILT_IN));
  }

  private EffectSummary byCode(MethodInfo method, Function<SummaryKey, EffectSummary> solved) {
    EffectSummary own =
        method.isAbstract() ? EffectSummary.NOTHING : solved.apply(new SummaryKey.BodyKey(method));
    return method.isOverridable() && own.unknown() == null
        ? own.or(solved.apply(new DispatchKey(method, method.owner())))
        : own;
  }

  @Override
  public EffectSummary combine(SummaryKey key, EffectSummary known, EffectSummary evaluated) {
    EffectSummary both = known.or(evaluated);
    return both.writes().size() + both.stores().size() > MAX_CELLS
            || both.callbacks().size() > MAX_CALLBACKS
        ? unknown(key.method(), "writes too much to keep track of")
        : both;
  }

  /** The overriders of a JDK method are known only once the whole JDK has been indexed. */
  @Override
  public boolean isCostly(SummaryKey key) {
    return key instanceof DispatchKey call && context.dispatch().needsJdkIndex(call.receiverType());
  }

  @Override
  public EffectSummary unknown(SummaryKey key) {
    context.overBudget(key.method());
    return unknown(key.method(), "is over the analysis budget");
  }

  static EffectSummary unknown(MethodInfo method, String remark) {
    return EffectSummary.unknown(EvidenceChain.remark(method, remark, ""));
  }

  @Override
  public boolean isFinal(EffectSummary summary) {
    return summary.unknown() != null;
  }
}
