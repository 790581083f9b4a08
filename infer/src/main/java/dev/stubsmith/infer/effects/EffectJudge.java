package dev.stubsmith.infer.effects;

import dev.stubsmith.infer.effects.contract.EffectAnnotations;
import dev.stubsmith.infer.effects.heap.Cell;
import dev.stubsmith.infer.effects.heap.Location;
import dev.stubsmith.infer.effects.heap.Ref;
import dev.stubsmith.infer.effects.heap.Summary;
import dev.stubsmith.infer.effects.solve.Bounds;
import dev.stubsmith.infer.fact.Reason;
import dev.stubsmith.infer.fact.Verdict;
import dev.stubsmith.infer.flow.Trail;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.claim.Annotation;
import java.util.Map;
import java.util.function.Predicate;

/** Tells whether a method keeps a promise about its effects. */
record EffectJudge(Bounds bounds, Promises promises) {
  Verdict judge(MethodInfo method, Annotation promise) {
    if (!promises.isUnderstood(promise, method)) {
      return new Verdict(
          Verdict.Outcome.UNPROVED,
          Reason.of("only expressions made of this, #N and fields can be checked"));
    }
    Summary bound = bounds.of(method);
    Predicate<Cell> allowed = promises.allowedBy(promise, method);
    Trail doubt = bound.unknown();
    for (Map.Entry<Cell, Trail> write :
        (doubt == null ? bound : bounds.visibleWrites(method)).writes().entrySet()) {
      if (!allowed.test(write.getKey())) {
        if (contradicts(write.getKey(), write.getValue(), promise)) {
          return new Verdict(Verdict.Outcome.BROKEN, write.getValue().reason());
        }
        doubt = doubt == null ? write.getValue() : doubt;
      }
    }
    return doubt == null
        ? new Verdict(Verdict.Outcome.HOLDS, EffectReasons.of(bound))
        : new Verdict(Verdict.Outcome.UNPROVED, doubt.reason());
  }

  /**
   * A write counts against a bound whenever its object may be older than the call. Calling a
   * person's promise false takes more than that, since libraries often hand out new objects.
   */
  private static boolean contradicts(Cell cell, Trail trail, Annotation promise) {
    Ref.Reached path = cell.object() instanceof Ref.Reached reached ? reached : null;
    if (promise.type().equals(EffectAnnotations.SIDE_EFFECTS_ONLY)
        && (Expressions.pathOf(cell) == null || (path != null && path.deep()))) {
      return false;
    }
    boolean inOwnCode = trail.lastMethod().owner().isInput();
    return path != null
        ? inOwnCode || path.staticRoot() == null
        : inOwnCode && !(cell.location() instanceof Location.State);
  }
}
