package dev.stubsmith.infer.effects.solve;

import dev.stubsmith.infer.effects.heap.AbstractHeap;
import dev.stubsmith.infer.effects.heap.AbstractObject;
import dev.stubsmith.infer.effects.heap.EffectSummary;
import dev.stubsmith.infer.effects.heap.PointsToSet;
import dev.stubsmith.infer.flow.EvidenceChain;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/**
 * The mutable state of one evaluation of a method: its points-to graph, its budget, and whether it
 * has met unknown code.
 */
final class SummaryBuilder {
  private static final int MAX_CALLBACK_DEPTH = 100;
  private static final int MAX_APPLICATIONS = 50_000;

  private final EffectContext shared;
  private final MethodInfo method;
  private final boolean skipsUnknown;
  private final AbstractHeap heap;
  private int applications;
  private @Nullable EvidenceChain unknown;

  /** With {@code skipsUnknown} it goes on past what cannot be known, as if that wrote nothing. */
  SummaryBuilder(EffectContext shared, MethodInfo method, boolean skipsUnknown) {
    this.shared = shared;
    this.method = method;
    this.skipsUnknown = skipsUnknown;
    this.heap = new AbstractHeap(shared.context().program(), shared.context().hierarchy());
  }

  EffectContext shared() {
    return shared;
  }

  MethodInfo method() {
    return method;
  }

  AbstractHeap heap() {
    return heap;
  }

  boolean hasGivenUp() {
    return unknown != null;
  }

  /** Notes something that cannot be known, and returns its result. */
  PointsToSet giveUp(EvidenceChain why) {
    if (unknown == null && !skipsUnknown) {
      unknown = why;
    }
    return PointsToSet.ANY;
  }

  /** Counts one more summary to apply; gives up if that is one too many. */
  boolean canAfford(CallSite site) {
    if (++applications <= MAX_APPLICATIONS && site.depth() <= MAX_CALLBACK_DEPTH) {
      return true;
    }
    shared.context().overBudget(method);
    giveUp(EvidenceChain.remark(method, "is over the analysis budget", ""));
    return false;
  }

  /** Repeats a pass until the heap is stable. It returns whether values of its own went stale. */
  void repeat(BooleanSupplier pass) {
    for (boolean again = true; again && unknown == null; ) {
      boolean staleValues = pass.getAsBoolean();
      again = heap.takeStale() || staleValues;
    }
  }

  EffectSummary summarise(PointsToSet result) {
    return unknown == null ? heap.summarise(result) : EffectSummary.unknown(unknown);
  }

  /** What the field or argument that holds an object says of its type; otherwise Object. */
  Type typeOf(AbstractObject object) {
    if (object instanceof AbstractObject.Allocated made) {
      return made.type();
    }
    if (object instanceof AbstractObject.AccessPath path) {
      FieldInfo holder = path.holder();
      if (holder != null) {
        return holder.type();
      }
      if (path.isArgument()) {
        return method.argumentTypes().get(path.argument());
      }
    }
    return CallSite.OBJECT;
  }
}
