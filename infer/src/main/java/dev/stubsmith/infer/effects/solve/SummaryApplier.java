package dev.stubsmith.infer.effects.solve;

import dev.stubsmith.infer.effects.heap.AbstractHeap;
import dev.stubsmith.infer.effects.heap.AbstractObject;
import dev.stubsmith.infer.effects.heap.AbstractObject.AccessPath;
import dev.stubsmith.infer.effects.heap.Callback;
import dev.stubsmith.infer.effects.heap.Callback.CallbackKind;
import dev.stubsmith.infer.effects.heap.EffectSummary;
import dev.stubsmith.infer.effects.heap.HeapCell;
import dev.stubsmith.infer.effects.heap.HeapLocation;
import dev.stubsmith.infer.effects.heap.HeapLocation.ArrayElements;
import dev.stubsmith.infer.effects.heap.PointsToSet;
import dev.stubsmith.infer.flow.EvidenceChain;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.ClassOrigin;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/** The instantiation of a callee's summary at a call site, in the caller's points-to graph. */
final class SummaryApplier {
  private final SummaryBuilder builder;
  private final EffectContext shared;
  private final AbstractHeap heap;
  private final BiFunction<Callback, CallSite, PointsToSet> caller;
  private final LibraryCalls libraryCalls;
  private final boolean mayDefer;
  private final Set<HeapCell> changedByContract = new HashSet<>();

  SummaryApplier(
      SummaryBuilder builder,
      BiFunction<Callback, CallSite, PointsToSet> caller,
      LibraryCalls libraryCalls,
      boolean mayDefer) {
    this.libraryCalls = libraryCalls;
    this.builder = builder;
    this.shared = builder.shared();
    this.heap = builder.heap();
    this.caller = caller;
    this.mayDefer = mayDefer;
  }

  void startPass() {
    changedByContract.clear();
  }

  /** Returns the call's result. */
  PointsToSet apply(EffectSummary summary, List<PointsToSet> arguments, CallSite site) {
    if (summary.unknown() != null) {
      return builder.giveUp(site.evidence().apply(summary.unknown()));
    }
    if (!builder.canAfford(site)) {
      return PointsToSet.ANY;
    }
    if (summary.equals(EffectSummary.NOTHING)) {
      return PointsToSet.NONE;
    }
    // If the heap grows under a closure, the pass is repeated, so each is worked out once.
    Map<PointsToSet, PointsToSet> closures = new HashMap<>();
    Function<AbstractObject, PointsToSet> here =
        object -> translate(object, summary, arguments, site, closures);
    heap.trust(summary.contracts());
    for (Map.Entry<HeapCell, PointsToSet> store : summary.stores().entrySet()) {
      HeapCell cell = store.getKey();
      heap.store(here.apply(cell.object()), cell.location(), store.getValue().flatMap(here));
    }
    for (Map.Entry<HeapCell, EvidenceChain> write : summary.writes().entrySet()) {
      if (write.getKey().location() instanceof PendingUse pending) {
        libraryCalls.resume(pending, write.getKey().object(), write.getValue(), site);
        continue;
      }
      for (AbstractObject object : here.apply(write.getKey().object())) {
        write(object, sharpened(write.getKey(), object, here, site), write.getValue(), site);
      }
    }
    for (Map.Entry<Callback, EvidenceChain> deferred : summary.callbacks().entrySet()) {
      Callback callback = deferred.getKey();
      Type receiverType = site.typeOf(callback.receiver().iterator().next());
      CallSite inside = site.through(deferred.getValue(), receiverType);
      run(callback.map(objects -> objects.flatMap(here)), inside);
    }
    return summary.result().flatMap(here);
  }

  private PointsToSet translate(
      AbstractObject object,
      EffectSummary summary,
      List<PointsToSet> arguments,
      CallSite site,
      Map<PointsToSet, PointsToSet> closures) {
    if (object instanceof AbstractObject.Allocated made) {
      return PointsToSet.of(made.at(site.index()));
    }
    if (!(object instanceof AccessPath path) || path.argument() >= arguments.size()) {
      return PointsToSet.ANY;
    }
    FieldInfo root = path.staticRoot();
    PointsToSet objects =
        root == null ? arguments.get(path.argument()) : PointsToSet.of(AccessPath.ofStatic(root));
    if (path.deep()) {
      PointsToSet roots = objects;
      objects = closures.get(roots);
      if (objects == null) {
        objects = heap.closure(roots, summary.traversed());
        closures.put(roots, objects);
      }
    }
    for (HeapLocation step : path.steps()) {
      objects = heap.load(objects, step);
    }
    return objects;
  }

  /** The callee may not know which kind of array it writes, where the caller does. */
  private HeapLocation sharpened(
      HeapCell written,
      AbstractObject object,
      Function<AbstractObject, PointsToSet> here,
      CallSite site) {
    if (written.location() != HeapLocation.ArrayElements.ANY
        && !(written.location() instanceof HeapLocation.ElementsLike)) {
      return written.location();
    }
    HeapLocation.ArrayElements kind = kindOf(written.object(), object, site);
    if (kind == HeapLocation.ArrayElements.ANY
        && written.location() instanceof HeapLocation.ElementsLike like) {
      Iterator<AbstractObject> others = here.apply(like.other()).iterator();
      AbstractObject other = others.hasNext() ? others.next() : AbstractObject.Any.OBJECT;
      kind = kindOf(like.other(), others.hasNext() ? AbstractObject.Any.OBJECT : other, site);
      if (kind == HeapLocation.ArrayElements.ANY
          && mayDefer
          && !others.hasNext()
          && other instanceof AbstractObject.AccessPath path
          && path.isArgument()) {
        return new HeapLocation.ElementsLike(other);
      }
    }
    return kind;
  }

  private HeapLocation.ArrayElements kindOf(
      AbstractObject inCallee, AbstractObject here, CallSite site) {
    HeapLocation.ArrayElements kind = HeapLocation.ArrayElements.of(builder.typeOf(here));
    return kind == HeapLocation.ArrayElements.ANY
        ? HeapLocation.ArrayElements.of(site.typeOf(inCallee))
        : kind;
  }

  private void run(Callback callback, CallSite site) {
    PointsToSet result = caller.apply(callback, site);
    if (callback.kind() == CallbackKind.RESULT_USED) {
      EvidenceChain use =
          EvidenceChain.remark(
              callback.declared(), "may return an older object, for a stream to run or fill", "");
      result.forEach(object -> write(object, HeapLocation.Special.PIPELINE, use, site));
      if (callback.declared().owner().name().equals("java/util/function/IntFunction")) {
        // As for toArray, which fills whatever array it is given.
        result.forEach(object -> write(object, ArrayElements.REFERENCE, use, site));
        heap.store(result, ArrayElements.REFERENCE, PointsToSet.ANY);
      }
    }
  }

  private void write(
      AbstractObject object, HeapLocation location, EvidenceChain evidence, CallSite site) {
    boolean pipeline = location == HeapLocation.Special.PIPELINE;
    HeapLocation exact =
        location instanceof HeapLocation.JdkState state ? state.detail() : location;
    if ((pipeline || exact instanceof HeapLocation.TypeState)
        && object instanceof AbstractObject.Allocated made) {
      if (changedByContract.add(new HeapCell(made, location))) {
        writeThrough(
            made, exact instanceof HeapLocation.TypeState state && state.shallow(), evidence, site);
      }
    } else if (!pipeline || (mayDefer && object instanceof AbstractObject.AccessPath)) {
      heap.write(object, location, () -> site.evidence().apply(evidence));
    } else if (isInJdk()) {
      builder.giveUp(site.evidence().apply(evidence));
    } else {
      // The library model counts the callbacks that an older stream holds.
      heap.write(
          AbstractObject.Any.OBJECT,
          HeapLocation.JdkState.ANY,
          () -> site.evidence().apply(evidence));
    }
  }

  private boolean isInJdk() {
    // The bound of a library method is evaluated on behalf of the project.
    ClassOrigin origin = builder.method().owner().origin();
    return origin == ClassOrigin.JDK_INPUT || (mayDefer && origin == ClassOrigin.JDK);
  }

  /** A contract changes a new object, and so perhaps the older ones behind it. */
  private void writeThrough(
      AbstractObject.Allocated made, boolean shallow, EvidenceChain evidence, CallSite site) {

    heap.store(PointsToSet.of(made), HeapLocation.Special.LIBRARY_PARTS, PointsToSet.ANY);

    for (Map.Entry<HeapLocation, PointsToSet> part : heap.parts(made).entrySet()) {
      HeapLocation behind = behind(part.getKey(), part.getValue(), evidence, site);
      HeapLocation written = shallow ? advanced(behind) : behind;
      if (written != null) {
        part.getValue().forEach(object -> write(object, written, evidence, site));
        heap.store(
            part.getValue(),
            written,
            written == ArrayElements.REFERENCE ? PointsToSet.ANY : PointsToSet.NONE);
      }
    }
  }

  /**
   * What a library's code may write in the objects that a part holds. Callbacks are run instead.
   */
  private @Nullable HeapLocation behind(
      HeapLocation part, PointsToSet held, EvidenceChain evidence, CallSite site) {
    if (part instanceof HeapLocation.Backing backing) {
      return backing.contents();
    }
    if (!(part instanceof HeapLocation.FieldLocation named)
        || named.field().owner().origin() == ClassOrigin.PROJECT) {
      return null;
    }
    Type declared = named.field().type();
    ClassInfo type = shared.names().classOf(declared);
    MethodInfo code = shared.callbackTypes().methodOf(type);
    if (type == null || code == null) {
      return shared.names().contentsOf(declared, false);
    }
    if (isInJdk()) {
      run(Callback.blind(code, type, held), site.through(evidence, declared));
    }
    return null;
  }

  /** Advancing an iterator advances the iterators behind it, and changes nothing else. */
  private @Nullable HeapLocation advanced(@Nullable HeapLocation contents) {
    Hierarchy hierarchy = shared.context().hierarchy();
    return contents instanceof HeapLocation.TypeState state
            && (hierarchy.isSubtype(state.type(), "java/util/Iterator")
                || hierarchy.isSubtype(state.type(), "java/util/Enumeration"))
        ? new HeapLocation.TypeState(state.type(), true)
        : null;
  }
}
