package dev.stubsmith.infer.effects;

import dev.stubsmith.infer.effects.heap.AbstractObject.AccessPath;
import dev.stubsmith.infer.effects.heap.EffectSummary;
import dev.stubsmith.infer.effects.heap.HeapCell;
import dev.stubsmith.infer.effects.heap.HeapLocation;
import dev.stubsmith.infer.effects.solve.WriteBounds;
import dev.stubsmith.infer.fact.Reason;
import dev.stubsmith.infer.fact.Verdict;
import dev.stubsmith.infer.fact.Verdict.VerdictKind;
import dev.stubsmith.infer.flow.EvidenceChain;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.semantics.KnownAnnotation;
import java.util.Map;
import java.util.function.Predicate;

/** The check of a written effect annotation against the method's inferred writes. */
record EffectVerifier(WriteBounds bounds, EffectSubsumption subsumption) {
  Verdict judge(MethodInfo method, Annotation promise) {
    if (!subsumption.isUnderstood(promise, method)) {
      return new Verdict(
          VerdictKind.UNPROVED,
          Reason.of("only expressions made of this, #N and fields can be checked"));
    }
    if (KnownAnnotation.WRITES_FIELDS.matches(promise)
        && promise.texts("value").contains("java.lang.Object.*")) {
      return new Verdict(Verdict.VerdictKind.HOLDS, Reason.of("it allows any write"));
    }
    EffectSummary bound = bounds.of(method);
    Predicate<HeapCell> allowed = subsumption.allowedBy(promise, method);
    EvidenceChain doubt = bound.unknown();
    for (Map.Entry<HeapCell, EvidenceChain> write :
        (doubt == null ? bound : bounds.visibleWrites(method)).writes().entrySet()) {
      if (!allowed.test(write.getKey())) {
        if (contradicts(write.getKey(), write.getValue(), promise)) {
          return new Verdict(VerdictKind.BROKEN, write.getValue().reason());
        }
        doubt = doubt == null ? write.getValue() : doubt;
      }
    }
    return doubt == null
        ? new Verdict(VerdictKind.HOLDS, EffectReasons.of(bound))
        : new Verdict(VerdictKind.UNPROVED, doubt.reason());
  }

  /**
   * A write counts against a bound whenever its object may be older than the call. Calling a
   * person's promise false takes more than that, since libraries often hand out new objects.
   */
  private static boolean contradicts(HeapCell cell, EvidenceChain evidence, Annotation promise) {
    AccessPath path = cell.object() instanceof AccessPath reached ? reached : null;
    if (KnownAnnotation.SIDE_EFFECTS_ONLY.matches(promise)
        && (SideEffectsOnlyExpressions.pathOf(cell) == null || (path != null && path.deep()))) {
      return false;
    }
    if (cell.location() instanceof HeapLocation.JdkState state
        && !(state.detail() != null && path != null)) {
      return false;
    }
    boolean inOwnCode = evidence.lastMethod().owner().isInput();
    return path != null
        ? inOwnCode || path.staticRoot() == null
        : inOwnCode && !(cell.location() instanceof HeapLocation.TypeState);
  }
}
