package dev.stubsmith.infer.effects.heap;

import dev.stubsmith.infer.flow.Trail;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.program.Origin;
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
 * What one method has done so far, without regard to order. It only grows.
 *
 * <p>A new object may escape and be changed through another name. Escapes are not tracked: instead
 * a load from a new object also sees all that was stored into that location of any older one.
 */
public final class Heap {
  private static final int MAX_STEPS = 3;
  private static final int LONG_SET = 4;

  private final Program program;
  private final Hierarchy hierarchy;
  private final Map<Cell, Trail> writes = new LinkedHashMap<>();
  private final Map<Ref, Map<Location, Refs>> stores = new LinkedHashMap<>();
  private final Map<Location, Refs> storedIntoOlder = new HashMap<>();
  private final Set<ClassInfo> olderStatesWritten = new HashSet<>();
  private final Map<Callback, Trail> callbacks = new LinkedHashMap<>();
  private final Set<Location> traversed = new LinkedHashSet<>();
  private final Set<MethodInfo> contracts = new LinkedHashSet<>();
  private final Set<Location> loadedFromNew = new HashSet<>();
  private final Set<Ref> inspected = new HashSet<>();
  private final Set<Set<?>> absorbed = Collections.newSetFromMap(new IdentityHashMap<>(4));
  private boolean ranUnseenCode;
  private boolean stale;

  public Heap(Program program, Hierarchy hierarchy) {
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

  public Refs load(Refs objects, Location location) {
    Refs loaded = Refs.NONE;
    for (int i = 0; i < objects.size(); i++) {
      loaded = loaded.union(load(objects.get(i), location));
    }
    return loaded;
  }

  private Refs load(Ref object, Location location) {
    if (object instanceof Ref.Reached path) {
      return Refs.of(extend(path, location));
    }
    if (!(object instanceof Ref.Made made)) {
      return Refs.ANY;
    }
    loadedFromNew.add(location);
    Map<Location, Refs> parts = stores.getOrDefault(made, Map.of());
    if (parts.containsKey(Location.Special.ALL_PARTS)
        || (location instanceof Location.Field part && isHidden(made, part.field(), parts))) {
      return Refs.ANY;
    }
    Refs held = parts.getOrDefault(location, Refs.NONE);
    if (location instanceof Location.Field part && part.field().isFinal()) {
      return held;
    }
    // An older object may have become a view of a new array.
    boolean viewed = location instanceof Location.Elements && !olderStatesWritten.isEmpty();
    return ranUnseenCode || viewed
        ? Refs.ANY
        : held.union(storedIntoOlder.getOrDefault(location, Refs.NONE));
  }

  /** Whether code that was not followed, a contract's or a subclass's, may have set the field. */
  private boolean isHidden(Ref.Made made, FieldInfo field, Map<Location, Refs> parts) {
    if (field.owner().origin() != Origin.PROJECT
        && parts.containsKey(Location.Special.LIBRARY_PARTS)) {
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

  private Ref.Reached extend(Ref.Reached path, Location step) {
    FieldInfo holder = path.steps().isEmpty() ? null : path.holder();
    boolean recursive =
        holder != null
            && step instanceof Location.Field next
            && next.field().node().desc.equals(holder.node().desc);
    boolean full = path.steps().size() >= (path.deep() ? 1 : MAX_STEPS);
    return (recursive || full ? deepen(path) : path).then(step);
  }

  private Ref.Reached deepen(Ref.Reached path) {
    traversed.addAll(path.steps());
    return path.deepened();
  }

  /** The objects, and all that any number of these steps reach from them. */
  public Refs closure(Refs objects, Set<Location> steps) {
    Refs all = objects;
    for (Refs before = Refs.NONE; !before.containsAll(all); ) {
      before = all;
      all = all.union(before.flatMap(object -> beyond(object, steps)));
    }
    return all.flatMap(
        object -> Refs.of(object instanceof Ref.Reached path ? deepen(path) : object));
  }

  private Refs beyond(Ref object, Set<Location> steps) {
    Refs next = Refs.NONE;
    if (object instanceof Ref.Made made) {
      for (Location step : steps) {
        next = mayHave(made, step) ? next.union(load(made, step)) : next;
      }
    } else {
      absorb(traversed, steps);
    }
    return next;
  }

  private boolean mayHave(Ref.Made made, Location part) {
    if (!made.exact()) {
      return true;
    }
    if (made.type().getSort() == Type.ARRAY || !(part instanceof Location.Field named)) {
      return Location.Elements.of(made.type()) == part;
    }
    ClassInfo type = program.find(made.type().getInternalName());
    return type == null || hierarchy.isSubtype(type, named.field().owner().name());
  }

  /** All that has been stored into a new object. */
  public Map<Location, Refs> parts(Ref.Made made) {
    inspected.add(made);
    return new LinkedHashMap<>(stores.getOrDefault(made, Map.of()));
  }

  public void store(Refs objects, Location location, Refs values) {
    if (values.isEmpty()) {
      return;
    }
    for (int i = 0; i < objects.size(); i++) {
      Ref object = objects.get(i);
      // No caller can know more about a static's object, so its cells need not be told apart.
      Ref owner =
          object instanceof Ref.Reached path && path.staticRoot() != null ? Ref.Any.OBJECT : object;
      Map<Location, Refs> parts = stores.computeIfAbsent(owner, key -> new LinkedHashMap<>());
      Refs held = parts.getOrDefault(location, Refs.NONE);
      if (!held.containsAll(values)) {
        parts.put(location, held.union(values));
        boolean special = location instanceof Location.Special;
        stale |=
            special
                ? owner instanceof Ref.Made && !loadedFromNew.isEmpty()
                : loadedFromNew.contains(location) || inspected.contains(owner);
        if (!(owner instanceof Ref.Made)) {
          storedIntoOlder.merge(location, values, Refs::union);
        }
      }
    }
  }

  /** Records a write, unless the object is new. */
  public void write(Ref object, Location location, Supplier<Trail> trail) {
    if (!(object instanceof Ref.Made)) {
      Cell cell = new Cell(object, location);
      if (!writes.containsKey(cell)) {
        writes.put(cell, trail.get());
      }
      if (location instanceof Location.State state && olderStatesWritten.add(state.type())) {
        stale |= !loadedFromNew.isEmpty();
      }
    }
  }

  /** Leaves a call to the caller. Until then it may have stored anything anywhere. */
  public void defer(Callback callback, Supplier<Trail> trail) {
    callbacks.computeIfAbsent(callback, key -> trail.get());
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
  public Summary summarise(Refs result) {
    SummaryExport export = new SummaryExport(stores, this::deepen);
    Map<Cell, Trail> written = export.writes(writes);
    Refs returned = export.visible(result);
    Map<Callback, Trail> deferred = new LinkedHashMap<>();
    callbacks.forEach(
        (callback, trail) -> deferred.putIfAbsent(callback.map(export::visible), trail));
    return new Summary(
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
