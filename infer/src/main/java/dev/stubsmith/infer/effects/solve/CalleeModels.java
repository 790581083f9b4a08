package dev.stubsmith.infer.effects.solve;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.effects.contract.CallbackTypes;
import dev.stubsmith.infer.effects.contract.ContractSummary;
import dev.stubsmith.infer.effects.contract.EffectContract;
import dev.stubsmith.infer.effects.contract.TrustedEffects;
import dev.stubsmith.infer.effects.heap.EffectSummary;
import dev.stubsmith.infer.effects.library.LibraryModel;
import dev.stubsmith.infer.effects.solve.SummaryKey.DispatchKey;
import dev.stubsmith.infer.program.CallTargets;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.ClassOrigin;
import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.semantics.KnownAnnotation;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/** The choice between a callee's contract and its code. Thread-safe. */
final class CalleeModels {
  private final AnalysisContext context;
  private final TrustedEffects trusted;
  private final CallbackTypes callbackTypes;
  private final Map<DispatchKey, EffectSummary> contractSummaries = new ConcurrentHashMap<>();

  CalleeModels(AnalysisContext context, TrustedEffects trusted, CallbackTypes callbackTypes) {
    this.context = context;
    this.trusted = trusted;
    this.callbackTypes = callbackTypes;
  }

  /** The summary of running this very method. */
  EffectSummary ofExactly(MethodInfo target, Function<SummaryKey, EffectSummary> solved) {
    EffectContract contract = trusted.of(target);
    // Outside the JDK, code that is at hand says more than a contract that is merely inherited.
    boolean byContract =
        contract != null
            && (target.owner().origin().isJdk()
                || !target.hasBody()
                || contract.source().equals(target));
    return byContract
        ? ofContract(target, target.owner())
        : solved.apply(new SummaryKey.BodyKey(target));
  }

  /** The summary of calling a method on an instance of a type whose class is not known. */
  EffectSummary ofVirtual(
      MethodInfo declared, ClassInfo receiverType, Function<SummaryKey, EffectSummary> solved) {
    if (isCoveredByContract(declared, receiverType)) {
      return ofContract(
          declared, receiverType.origin() == ClassOrigin.PROJECT ? declared.owner() : receiverType);
    }
    SummaryKey dispatched = new DispatchKey(declared, receiverType);
    if (!context.dispatch().needsJdkIndex(receiverType) || !declared.hasBody()) {
      return solved.apply(dispatched);
    }
    EffectSummary own = ofExactly(declared, solved);
    return own.unknown() != null ? own : own.or(solved.apply(dispatched));
  }

  /** A callback's effects are its own, so what its interface promises is not trusted. */
  boolean isCoveredByContract(MethodInfo declared, ClassInfo receiverType) {
    if (trusted.of(declared) == null || isCallback(declared, receiverType)) {
      return false;
    }
    return receiverType.origin() != ClassOrigin.PROJECT || !isDispatchKnown(declared, receiverType);
  }

  /** Whether calls of the method go by the {@link LibraryModel}, and not by its code alone. */
  boolean isModelled(MethodInfo method) {
    return method.owner().origin().isJdk()
        || (method.owner().origin() == ClassOrigin.LIBRARY && hasContract(method));
  }

  /** The method that evidence about callbacks names until a call site puts its callee there. */
  MethodInfo standIn() {
    return Objects.requireNonNull(context.program().find(Hierarchy.OBJECT))
        .methods("<init>")
        .get(0);
  }

  boolean isDeclaredPure(MethodInfo method) {
    EffectContract contract = trusted.of(method);
    Annotation bound = contract == null ? null : contract.bound();
    return bound != null && KnownAnnotation.of(bound).meansNoWrites();
  }

  boolean hasContract(MethodInfo method) {
    return trusted.of(method) != null;
  }

  boolean isCallback(MethodInfo declared, ClassInfo receiverType) {
    MethodInfo functional = declared.isAbstract() ? callbackTypes.methodOf(receiverType) : null;
    return functional != null && functional.name().equals(declared.name());
  }

  /** Whether the call's targets are known, or at least likely to be. */
  boolean isDispatchKnown(MethodInfo declared, ClassInfo receiverType) {
    return context.dispatch().needsJdkIndex(receiverType)
        || context.dispatch().on(receiverType, declared) instanceof CallTargets.Known;
  }

  private EffectSummary ofContract(MethodInfo method, ClassInfo receiverType) {
    return contractSummaries.computeIfAbsent(
        new DispatchKey(method, receiverType),
        key -> new ContractSummary(context, trusted, callbackTypes, method, receiverType).build());
  }
}
