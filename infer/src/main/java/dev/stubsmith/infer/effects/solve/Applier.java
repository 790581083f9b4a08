package dev.stubsmith.infer.effects.solve;

import dev.stubsmith.infer.effects.heap.Callback;
import dev.stubsmith.infer.effects.heap.Cell;
import dev.stubsmith.infer.effects.heap.Heap;
import dev.stubsmith.infer.effects.heap.Location;
import dev.stubsmith.infer.effects.heap.Ref;
import dev.stubsmith.infer.effects.heap.Refs;
import dev.stubsmith.infer.effects.heap.Summary;
import dev.stubsmith.infer.flow.Trail;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.program.Origin;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/** Does to the caller's heap what a callee's summary says. */
final class Applier {
  private final Evaluation evaluation;
  private final Knowledge knowledge;
  private final Heap heap;
  private final BiFunction<Callback, CallSite, Refs> caller;
  private final boolean mayDefer;
  private final Set<Cell> changedByContract = new HashSet<>();

  Applier(Evaluation evaluation, BiFunction<Callback, CallSite, Refs> caller, boolean mayDefer) {
    this.evaluation = evaluation;
    this.knowledge = evaluation.knowledge();
    this.heap = evaluation.heap();
    this.caller = caller;
    this.mayDefer = mayDefer;
  }

  void startPass() {
    changedByContract.clear();
  }

  /** Returns the call's result. */
  Refs apply(Summary summary, List<Refs> arguments, CallSite site) {
    if (summary.unknown() != null) {
      return evaluation.giveUp(site.trail().apply(summary.unknown()));
    }
    if (!evaluation.canAfford(site)) {
      return Refs.ANY;
    }
    if (summary.equals(Summary.NOTHING)) {
      return Refs.NONE;
    }
    // If the heap grows under a closure, the pass is repeated, so each is worked out once.
    Map<Refs, Refs> closures = new HashMap<>();
    Function<Ref, Refs> here = object -> translate(object, summary, arguments, site, closures);
    heap.trust(summary.contracts());
    for (Map.Entry<Cell, Refs> store : summary.stores().entrySet()) {
      Cell cell = store.getKey();
      heap.store(here.apply(cell.object()), cell.location(), store.getValue().flatMap(here));
    }
    for (Map.Entry<Cell, Trail> write : summary.writes().entrySet()) {
      for (Ref object : here.apply(write.getKey().object())) {
        write(object, sharpened(write.getKey(), object, site), write.getValue(), site);
      }
    }
    for (Map.Entry<Callback, Trail> deferred : summary.callbacks().entrySet()) {
      Callback callback = deferred.getKey();
      Type receiverType = site.typeOf(callback.receiver().iterator().next());
      CallSite inside = site.through(deferred.getValue(), receiverType);
      run(callback.map(objects -> objects.flatMap(here)), inside);
      if (callback.kind() == Callback.Kind.IMPLICIT) {
        printElements(callback, arguments, inside);
      }
    }
    return summary.result().flatMap(here);
  }

  /**
   * An implicit call does nothing on an object that could be anything. So it is also made on what
   * is known to be among the variable arguments, whatever else their array may hold by now.
   */
  private void printElements(Callback callback, List<Refs> arguments, CallSite site) {
    for (Ref receiver : callback.receiver()) {
      if (receiver instanceof Ref.Reached path
          && !path.steps().isEmpty()
          && path.argument() < arguments.size()) {
        for (Ref array : arguments.get(path.argument())) {
          Refs elements =
              array instanceof Ref.Made made
                  ? heap.parts(made).get(Location.Elements.REFERENCE)
                  : null;
          if (elements != null) {
            run(callback.on(elements), site);
          }
        }
      }
    }
  }

  private Refs translate(
      Ref object, Summary summary, List<Refs> arguments, CallSite site, Map<Refs, Refs> closures) {
    if (object instanceof Ref.Made made) {
      return Refs.of(made.at(site.index()));
    }
    if (!(object instanceof Ref.Reached path) || path.argument() >= arguments.size()) {
      return Refs.ANY;
    }
    FieldInfo root = path.staticRoot();
    Refs objects =
        root == null ? arguments.get(path.argument()) : Refs.of(Ref.Reached.ofStatic(root));
    if (path.deep()) {
      Refs roots = objects;
      objects = closures.get(roots);
      if (objects == null) {
        objects = heap.closure(roots, summary.traversed());
        closures.put(roots, objects);
      }
    }
    for (Location step : path.steps()) {
      objects = heap.load(objects, step);
    }
    return objects;
  }

  /** The callee may not know which kind of array it writes, where the caller does. */
  private Location sharpened(Cell written, Ref object, CallSite site) {
    if (written.location() != Location.Elements.ANY) {
      return written.location();
    }
    Location.Elements kind = Location.Elements.of(evaluation.typeOf(object));
    return kind == Location.Elements.ANY
        ? Location.Elements.of(site.typeOf(written.object()))
        : kind;
  }

  private void run(Callback callback, CallSite site) {
    Refs result = caller.apply(callback, site);
    if (callback.kind() == Callback.Kind.RESULT_USED) {
      Trail use =
          Trail.remark(
              callback.declared(), "may return an older object, for a stream to run or fill", "");
      result.forEach(object -> write(object, Location.Special.PIPELINE, use, site));
    }
  }

  private void write(Ref object, Location location, Trail trail, CallSite site) {
    boolean pipeline = location == Location.Special.PIPELINE;
    if ((pipeline || location instanceof Location.State) && object instanceof Ref.Made made) {
      if (changedByContract.add(new Cell(made, location))) {
        writeThrough(
            made, location instanceof Location.State state && state.shallow(), trail, site);
      }
    } else if (pipeline && !(mayDefer && object instanceof Ref.Reached)) {
      evaluation.giveUp(site.trail().apply(trail));
    } else {
      heap.write(object, location, () -> site.trail().apply(trail));
    }
  }

  /** A contract changes a new object, and so perhaps the older ones behind it. */
  private void writeThrough(Ref.Made made, boolean shallow, Trail trail, CallSite site) {
    ClassInfo own = evaluation.projectTypeOf(made, made.type());

    heap.store(Refs.of(made), Location.Special.LIBRARY_PARTS, Refs.ANY);
    if (own != null) {
      // The library can change the project's part only by calling the project's overriders.
      for (MethodInfo overridden : knowledge.templates().overriddenIn(own)) {
        if (!shallow || !overridden.name().equals("remove")) {
          run(Callback.blind(overridden, own, Refs.of(made)), site.through(trail, made.type()));
        }
      }
    }
    for (Map.Entry<Location, Refs> part : heap.parts(made).entrySet()) {
      Location behind = behind(part.getKey(), part.getValue(), trail, site);
      Location written = shallow ? advanced(behind) : behind;
      if (written != null) {
        part.getValue().forEach(object -> write(object, written, trail, site));
        heap.store(
            part.getValue(),
            written,
            written == Location.Elements.REFERENCE ? Refs.ANY : Refs.NONE);
      }
    }
  }

  /**
   * What a library's code may write in the objects that a part holds. Callbacks are run instead.
   */
  private @Nullable Location behind(Location part, Refs held, Trail trail, CallSite site) {
    if (part instanceof Location.Backing backing) {
      return backing.contents();
    }
    if (!(part instanceof Location.Field named)
        || named.field().owner().origin() == Origin.PROJECT) {
      return null;
    }
    Type declared = named.field().type();
    ClassInfo type = knowledge.names().classOf(declared);
    MethodInfo code = knowledge.callbackTypes().methodOf(type);
    if (type == null || code == null) {
      return knowledge.names().contentsOf(declared, false);
    }
    run(Callback.blind(code, type, held), site.through(trail, declared));
    return null;
  }

  /** Advancing an iterator advances the iterators behind it, and changes nothing else. */
  private @Nullable Location advanced(@Nullable Location contents) {
    Hierarchy hierarchy = knowledge.context().hierarchy();
    return contents instanceof Location.State state
            && (hierarchy.isSubtype(state.type(), "java/util/Iterator")
                || hierarchy.isSubtype(state.type(), "java/util/Enumeration"))
        ? new Location.State(state.type(), true)
        : null;
  }
}
