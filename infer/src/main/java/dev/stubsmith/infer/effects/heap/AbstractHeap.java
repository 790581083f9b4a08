package dev.stubsmith.infer.effects.heap;

import dev.stubsmith.infer.effects.heap.AbstractObject.AccessPath;
import dev.stubsmith.infer.effects.heap.HeapLocation.ArrayElements;
import dev.stubsmith.infer.effects.heap.HeapLocation.FieldLocation;
import dev.stubsmith.infer.flow.EvidenceChain;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.ClassOrigin;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.program.Program;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.objectweb.asm.Type;

/**
 * The flow-insensitive points-to graph and write set of one method. It only grows.
 *
 * <p>A new object may escape and be changed through another name. There is no escape analysis:
 * instead a load from a new object also sees all that was stored into that location of any older
 * one.
 */
public final class AbstractHeap {
  private static final int MAX_STEPS = 3;
  private static final int LONG_SET = 4;

  private final Program program;
  private final Hierarchy hierarchy;
  private final Map<HeapCell, EvidenceChain> writes = new LinkedHashMap<>();
  private final Map<AbstractObject, Map<HeapLocation, PointsToSet>> stores = new LinkedHashMap<>();
  private final Map<HeapLocation, PointsToSet> storedIntoOlder = new HashMap<>();
  private final Set<ClassInfo> olderStatesWritten = new HashSet<>();
  private final Map<Callback, EvidenceChain> callbacks = new LinkedHashMap<>();
  private final Set<HeapLocation> traversed = new LinkedHashSet<>();
  private final Set<MethodInfo> contracts = new LinkedHashSet<>();
  private final Set<HeapLocation> loadedFromNew = new HashSet<>();
  private final Set<AbstractObject> inspected = new HashSet<>();
  private final Set<Set<?>> absorbed = Collections.newSetFromMap(new IdentityHashMap<>(4));
  private boolean ranUnseenCode;
  private boolean ranUnreadLibraryCode;
  private boolean stale;

  public AbstractHeap(Program program, Hierarchy hierarchy) {
    this.program = program;
    this.hierarchy = hierarchy;
  }

  /** Whether something read since the last call has changed, so that another pass is needed. */
  public boolean takeStale() {
    boolean was = stale;
    stale = false;
    loadedFromNew.clear();
    inspected.clear();
    return was;
  }

  public PointsToSet load(PointsToSet objects, HeapLocation location) {
    PointsToSet loaded = PointsToSet.NONE;
    for (int i = 0; i < objects.size(); i++) {
      loaded = loaded.union(load(objects.get(i), location));
    }
    return loaded;
  }

  private PointsToSet load(AbstractObject object, HeapLocation location) {
    if (object instanceof AccessPath path) {
      return PointsToSet.of(extend(path, location));
    }
    if (!(object instanceof AbstractObject.Allocated made)) {
      return PointsToSet.ANY;
    }
    loadedFromNew.add(location);
    Map<HeapLocation, PointsToSet> parts = stores.getOrDefault(made, Map.of());
    if (parts.containsKey(HeapLocation.Special.ALL_PARTS)
        || (location instanceof FieldLocation part && isHidden(made, part.field(), parts))) {
      return PointsToSet.ANY;
    }
    PointsToSet held = parts.getOrDefault(location, PointsToSet.NONE);
    if (location instanceof FieldLocation part && part.field().isFinal()) {
      return held;
    }
    // An older object may have become a view of a new array.
    boolean viewed =
        location instanceof ArrayElements
            && (ranUnreadLibraryCode || !olderStatesWritten.isEmpty());
    return ranUnseenCode || viewed
        ? PointsToSet.ANY
        : held.union(storedIntoOlder.getOrDefault(location, PointsToSet.NONE));
  }

  /** Whether code that was not followed, a contract's or a subclass's, may have set the field. */
  private boolean isHidden(
      AbstractObject.Allocated made, FieldInfo field, Map<HeapLocation, PointsToSet> parts) {
    if (field.owner().origin() != ClassOrigin.PROJECT
        && (ranUnreadLibraryCode || parts.containsKey(HeapLocation.Special.LIBRARY_PARTS))) {
      return true;
    }
    if (made.exact() && olderStatesWritten.isEmpty()) {
      return false;
    }
    ClassInfo type = program.find(made.type().getInternalName());
    return type == null
        || (!made.exact() && !hierarchy.isSubtype(type, field.owner().name()))
        || olderStatesWritten.stream()
            .anyMatch(written -> hierarchy.isSubtype(type, written.name()));
  }

  private AccessPath extend(AccessPath path, HeapLocation step) {
    FieldInfo holder = path.steps().isEmpty() ? null : path.holder();
    boolean recursive =
        holder != null
            && step instanceof FieldLocation next
            && next.field().node().desc.equals(holder.node().desc);
    boolean full = path.steps().size() >= (path.deep() ? 1 : MAX_STEPS);
    return (recursive || full ? deepen(path) : path).then(step);
  }

  private AccessPath deepen(AccessPath path) {
    traversed.addAll(path.steps());
    return path.deepened();
  }

  /** The objects, and all that any number of these steps reach from them. */
  public PointsToSet closure(PointsToSet objects, Set<HeapLocation> steps) {
    PointsToSet all = objects;
    for (PointsToSet before = PointsToSet.NONE; !before.containsAll(all); ) {
      before = all;
      all = all.union(before.flatMap(object -> beyond(object, steps)));
    }
    return all.flatMap(
        object -> PointsToSet.of(object instanceof AccessPath path ? deepen(path) : object));
  }

  private PointsToSet beyond(AbstractObject object, Set<HeapLocation> steps) {
    PointsToSet next = PointsToSet.NONE;
    if (object instanceof AbstractObject.Allocated made) {
      for (HeapLocation step : steps) {
        next = mayHave(made, step) ? next.union(load(made, step)) : next;
      }
    } else {
      absorb(traversed, steps);
    }
    return next;
  }

  private boolean mayHave(AbstractObject.Allocated made, HeapLocation part) {
    if (!made.exact()) {
      return true;
    }
    if (made.type().getSort() == Type.ARRAY || !(part instanceof FieldLocation named)) {
      return ArrayElements.of(made.type()) == part;
    }
    ClassInfo type = program.find(made.type().getInternalName());
    return type == null || hierarchy.isSubtype(type, named.field().owner().name());
  }

  /** All that has been stored into a new object. */
  public Map<HeapLocation, PointsToSet> parts(AbstractObject.Allocated made) {
    inspected.add(made);
    return new LinkedHashMap<>(stores.getOrDefault(made, Map.of()));
  }

  public void store(PointsToSet objects, HeapLocation location, PointsToSet values) {
    if (values.isEmpty()) {
      return;
    }
    for (int i = 0; i < objects.size(); i++) {
      AbstractObject object = objects.get(i);
      // No caller can know more about a static's object, so its cells need not be told apart.
      AbstractObject owner =
          object instanceof AccessPath path && path.staticRoot() != null
              ? AbstractObject.Any.OBJECT
              : object;
      Map<HeapLocation, PointsToSet> parts =
          stores.computeIfAbsent(owner, key -> new LinkedHashMap<>());
      PointsToSet held = parts.getOrDefault(location, PointsToSet.NONE);
      if (!held.containsAll(values)) {
        parts.put(location, held.union(values));
        boolean special = location instanceof HeapLocation.Special;
        stale |=
            special
                ? owner instanceof AbstractObject.Allocated && !loadedFromNew.isEmpty()
                : loadedFromNew.contains(location) || inspected.contains(owner);
        if (!(owner instanceof AbstractObject.Allocated)) {
          storedIntoOlder.merge(location, values, PointsToSet::union);
        }
      }
    }
  }

  /** Records a write, unless the object is new. */
  public void write(
      AbstractObject object, HeapLocation location, Supplier<EvidenceChain> evidence) {
    if (!(object instanceof AbstractObject.Allocated)) {
      HeapCell cell = new HeapCell(object, location);
      if (location instanceof HeapLocation.JdkState state
          && !(state.detail() instanceof HeapLocation.FieldLocation)) {
        stale |= !ranUnreadLibraryCode && !loadedFromNew.isEmpty();
        ranUnreadLibraryCode = true;
      }
      if (location instanceof HeapLocation.Deferred
          && !(location instanceof HeapLocation.ElementsLike)) {
        runUnseenCode();
      }
      if (!writes.containsKey(cell)) {
        writes.put(cell, evidence.get());
      }
      if (location instanceof HeapLocation.TypeState state
          && olderStatesWritten.add(state.type())) {
        stale |= !loadedFromNew.isEmpty();
      }
    }
  }

  /** Leaves a call to the caller. Until then it may have stored anything anywhere. */
  public void defer(Callback callback, Supplier<EvidenceChain> evidence) {
    callbacks.computeIfAbsent(callback, key -> evidence.get());
    runUnseenCode();
  }

  private void runUnseenCode() {
    stale |= !ranUnseenCode && !loadedFromNew.isEmpty();
    ranUnseenCode = true;
  }

  public int callbackCount() {
    return callbacks.size();
  }

  public void trust(Set<MethodInfo> more) {
    absorb(contracts, more);
  }

  /** A summary's sets are long, and the same summary is applied again and again. */
  private <T> void absorb(Set<T> own, Set<T> ofSummary) {
    if (!ofSummary.isEmpty() && (ofSummary.size() < LONG_SET || absorbed.add(ofSummary))) {
      own.addAll(ofSummary);
    }
  }

  /** What a caller needs to know, given the method's result. */
  public EffectSummary summarise(PointsToSet result) {
    SummaryProjection export = new SummaryProjection(stores, this::deepen);
    Map<HeapCell, EvidenceChain> written = export.writes(writes);
    PointsToSet returned = export.visible(result);
    Map<Callback, EvidenceChain> deferred = new LinkedHashMap<>();
    callbacks.forEach(
        (callback, evidence) -> deferred.putIfAbsent(callback.map(export::visible), evidence));
    return new EffectSummary(
        null,
        written,
        export.stores(),
        returned,
        deferred.isEmpty() ? Map.of() : deferred,
        compact(traversed),
        compact(contracts));
  }

  private static <T> Set<T> compact(Set<T> set) {
    return set.isEmpty() ? Set.of() : set;
  }
}
