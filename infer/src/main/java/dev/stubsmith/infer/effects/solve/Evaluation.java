package dev.stubsmith.infer.effects.solve;

import dev.stubsmith.infer.effects.contract.CallbackTypes;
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
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/** Makes calls on behalf of one method: finds each callee's summary and applies it to the heap. */
final class Evaluation {
  private static final int MAX_CALLBACK_DEPTH = 12;
  private static final int MAX_CALLBACKS = 12;
  private static final int MAX_APPLICATIONS = 50_000;

  private final Knowledge knowledge;
  private final Callees callees;
  private final MethodInfo method;
  private final Function<Question, Summary> solved;
  private final boolean mayDefer;
  private final boolean skipsUnknown;
  private final Heap heap;
  private final Map<Callback, Refs> calledBack = new HashMap<>();
  private final Set<Cell> changedByContract = new HashSet<>();
  private int applications;
  private @Nullable Trail unknown;

  /**
   * Starts with an empty heap.
   *
   * @param mayDefer whether there is a caller to leave callbacks to
   * @param skipsUnknown whether to go on past what cannot be known, as if it wrote nothing
   */
  Evaluation(
      Knowledge knowledge,
      MethodInfo method,
      Function<Question, Summary> solved,
      boolean mayDefer,
      boolean skipsUnknown) {
    this.knowledge = knowledge;
    this.callees = knowledge.callees();
    this.method = method;
    this.solved = solved;
    this.mayDefer = mayDefer;
    this.skipsUnknown = skipsUnknown;
    this.heap = new Heap(knowledge.context().program(), knowledge.context().hierarchy());
  }

  Heap heap() {
    return heap;
  }

  boolean hasGivenUp() {
    return unknown != null;
  }

  /** Notes something that cannot be known, and returns its result. */
  Refs giveUp(Trail why) {
    if (unknown == null && !skipsUnknown) {
      unknown = why;
    }
    return Refs.ANY;
  }

  /**
   * Repeats a pass over the code, which returns whether its own values went stale, until all is
   * stable.
   */
  void repeat(BooleanSupplier pass) {
    for (boolean again = true; again && unknown == null; ) {
      calledBack.clear();
      changedByContract.clear();
      boolean staleValues = pass.getAsBoolean();
      again = heap.takeStale() || staleValues;
    }
  }

  Summary summarise(Refs result) {
    return unknown == null ? heap.summarise(result) : Summary.unknown(unknown);
  }

  Refs callExactly(MethodInfo target, List<Refs> arguments, CallSite site) {
    if (target.isVirtual()) {
      runOverriders(target, arguments.get(0), site);
    }
    return apply(callees.ofExactly(target, solved), arguments, site);
  }

  /** Runs the project's overriders that a library method, taken on trust, calls on its receiver. */
  private void runOverriders(MethodInfo library, Refs receivers, CallSite site) {
    if (library.owner().origin() == Origin.PROJECT
        || method.owner().origin().isJdk()
        || !callees.hasContract(library)) {
      return;
    }
    for (Ref receiver : receivers) {
      ClassInfo type = projectTypeOf(receiver, site.types().apply(0));
      for (MethodInfo called :
          type == null ? List.<MethodInfo>of() : knowledge.templates().calledBy(library, type)) {
        Trail way = Trail.remark(library, "calls", called);
        CallSite inside = site.through(way, Type.getObjectType(Hierarchy.OBJECT));
        Refs result =
            callBack(
                CallbackTypes.calledBlindly(
                    called, Objects.requireNonNull(type), Refs.of(receiver), Callback.Kind.PLAIN),
                inside);
        ClassInfo cursor = knowledge.names().classOf(called.returnType());
        if (cursor != null && cursor.name().equals("java/util/Iterator")) {
          for (String name : List.of("hasNext", "next")) {
            cursor
                .methods(name)
                .forEach(
                    step ->
                        callBack(
                            CallbackTypes.calledBlindly(step, cursor, result, Callback.Kind.PLAIN),
                            inside));
          }
        }
      }
    }
  }

  /** A call that dispatches on its receiver. */
  Refs callVirtual(Callback call, CallSite site) {
    Refs result = Refs.NONE;
    Refs deferred = Refs.NONE;
    Refs unidentified = Refs.NONE;
    for (Ref receiver : call.arguments().get(0)) {
      MethodInfo target = targetOn(receiver, call);
      if (target != null) {
        result = result.union(callExactly(target, on(Refs.of(receiver), call), site));
      } else if (isLibraryMadeCallback(receiver, call)) {
        result = Refs.ANY;
      } else if (shouldDefer(receiver, call)) {
        deferred = deferred.union(Refs.of(receiver));
      } else {
        unidentified = unidentified.union(Refs.of(receiver));
      }
    }
    if (!deferred.isEmpty()) {
      Callback later =
          new Callback(call.declared(), call.receiverType(), on(deferred, call), call.kind());
      heap.defer(
          later, () -> site.trail().apply(Trail.remark(call.declared(), "is a callback", "")));
      result = call.kind() == Callback.Kind.RESULT_USED ? result : Refs.ANY;
    }
    // A string is no object to us, but what it gives back under a contract may be one.
    boolean onValue =
        call.arguments().get(0).isEmpty()
            && callees.isCoveredByContract(call.declared(), call.receiverType());
    if (!unidentified.isEmpty() || onValue) {
      runOverriders(call.declared(), unidentified, site);
      result =
          result.union(
              apply(
                  callees.ofVirtual(call.declared(), call.receiverType(), solved),
                  on(unidentified, call),
                  site));
    }
    return result;
  }

  private static List<Refs> on(Refs receiver, Callback call) {
    List<Refs> arguments = new ArrayList<>(call.arguments());
    arguments.set(0, receiver);
    return arguments;
  }

  /** The method that runs, if the receiver's class is known. */
  private @Nullable MethodInfo targetOn(Ref receiver, Callback call) {
    ClassInfo exact = null;
    if (receiver instanceof Ref.Made made && made.exact()) {
      exact = knowledge.names().classOf(made.type());
    } else if (receiver instanceof Ref.Reached path) {
      // A contract names the declared type, which reads better than the class behind it.
      FieldInfo holder = path.holder();
      boolean covered = callees.isCoveredByContract(call.declared(), call.receiverType());
      exact =
          holder == null || (covered && holder.owner().origin() != Origin.PROJECT)
              ? null
              : knowledge.finalFields().classOf(holder);
      exact = exact != null && covered && exact.origin() != Origin.PROJECT ? null : exact;
    }
    Hierarchy hierarchy = knowledge.context().hierarchy();
    MethodInfo target = exact == null ? null : hierarchy.select(exact, call.declared());
    return target == null || target.isAbstract() ? null : target;
  }

  /**
   * The code that such a callback wraps, as Comparator.comparing's does, counted when it was made.
   */
  private boolean isLibraryMadeCallback(Ref receiver, Callback call) {
    return receiver instanceof Ref.Made made
        && !made.exact()
        && callees.isCallback(call.declared(), call.receiverType())
        && knowledge.callbackTypes().methodOf(knowledge.names().classOf(made.type())) != null;
  }

  private boolean shouldDefer(Ref receiver, Callback call) {
    return mayDefer
        && receiver instanceof Ref.Reached path
        && path.staticRoot() == null
        && heap.callbackCount() < MAX_CALLBACKS
        && !callees.isCoveredByContract(call.declared(), call.receiverType())
        && (callees.isCallback(call.declared(), call.receiverType())
            || !callees.isDispatchKnown(call.declared(), call.receiverType()));
  }

  /**
   * A call of one of Object's methods that a contract covers, unless the project's code may run.
   */
  void callImplicitly(MethodInfo declared, Refs receivers, Type receiverType, CallSite site) {
    for (Ref receiver : receivers) {
      ClassInfo type = projectTypeOf(receiver, receiverType);
      if (type != null) {
        callBack(
            CallbackTypes.calledBlindly(declared, type, Refs.of(receiver), Callback.Kind.PLAIN),
            site);
      }
    }
  }

  /** The object's type, by what holds it or else as {@code declared}, if that is the project's. */
  private @Nullable ClassInfo projectTypeOf(Ref object, Type declared) {
    for (Type known : List.of(typeOf(object), declared)) {
      ClassInfo type = knowledge.names().classOf(known);
      if (type != null && type.origin() == Origin.PROJECT) {
        return type;
      }
    }
    return null;
  }

  private Type typeOf(Ref object) {
    if (object instanceof Ref.Made made) {
      return made.type();
    }
    if (object instanceof Ref.Reached path) {
      FieldInfo holder = path.holder();
      if (holder != null) {
        return holder.type();
      }
      if (path.steps().isEmpty() && !path.deep()) {
        return method.argumentTypes().get(path.argument());
      }
    }
    return Type.getObjectType(Hierarchy.OBJECT);
  }

  /** Does here what the summary says, and returns the call's result. */
  Refs apply(Summary summary, List<Refs> arguments, CallSite site) {
    if (summary.unknown() != null) {
      return giveUp(site.trail().apply(summary.unknown()));
    }
    if (++applications > MAX_APPLICATIONS || site.depth() > MAX_CALLBACK_DEPTH) {
      knowledge.context().overBudget(method);
      return giveUp(Trail.remark(method, "is over the analysis budget", ""));
    }
    Function<Ref, Refs> here = object -> translate(object, summary, arguments, site);
    heap.trust(summary.contracts());
    summary
        .stores()
        .forEach(
            (cell, held) ->
                heap.store(here.apply(cell.object()), cell.location(), held.flatMap(here)));
    summary
        .writes()
        .forEach(
            (cell, trail) -> {
              for (Ref object : here.apply(cell.object())) {
                write(object, sharpened(cell, object, site), trail, site);
              }
            });
    summary
        .callbacks()
        .forEach(
            (callback, trail) ->
                callBack(
                    callback.map(objects -> objects.flatMap(here)),
                    site.through(
                        trail, hint(callback.arguments().get(0).iterator().next(), site))));
    return summary.result().flatMap(here);
  }

  /** The callee may not know which kind of array it writes, where this method does. */
  private Location sharpened(Cell written, Ref object, CallSite site) {
    if (written.location() != Location.Elements.ANY) {
      return written.location();
    }
    Location.Elements kind = Location.Elements.of(typeOf(object));
    return kind == Location.Elements.ANY
        ? Location.Elements.of(hint(written.object(), site))
        : kind;
  }

  /** The declared type of what the callee calls {@code object}, if that is simply an argument. */
  private static Type hint(Ref object, CallSite site) {
    boolean plain =
        object instanceof Ref.Reached path
            && path.staticRoot() == null
            && !path.deep()
            && path.steps().isEmpty();
    return plain
        ? site.types().apply(((Ref.Reached) object).argument())
        : Type.getObjectType(Hierarchy.OBJECT);
  }

  private Refs translate(Ref object, Summary summary, List<Refs> arguments, CallSite site) {
    if (object instanceof Ref.Made made) {
      return Refs.of(made.at(site.index()));
    }
    if (!(object instanceof Ref.Reached path)) {
      return Refs.ANY;
    }
    FieldInfo root = path.staticRoot();
    Refs objects =
        root != null
            ? Refs.of(Ref.Reached.ofStatic(root))
            : path.argument() < arguments.size() ? arguments.get(path.argument()) : Refs.ANY;
    if (path.deep()) {
      objects = heap.closure(objects, summary.traversed());
    }
    for (Location step : path.steps()) {
      objects = heap.load(objects, step);
    }
    return objects;
  }

  /** Makes a call that is not in the method's own code, once in each pass. */
  private Refs callBack(Callback callback, CallSite site) {
    if (callback.kind() == Callback.Kind.IMPLICIT) {
      callImplicitly(callback.declared(), callback.arguments().get(0), site.types().apply(0), site);
    } else if (calledBack.putIfAbsent(callback, Refs.NONE) == null) {
      Refs result = callVirtual(callback, site);
      calledBack.put(callback, result);
      if (callback.kind() == Callback.Kind.RESULT_USED) {
        Trail use =
            Trail.remark(
                callback.declared(), "may return an older object, for a stream to run or fill", "");
        result.forEach(object -> write(object, Location.Special.PIPELINE, use, site));
      }
    }
    return calledBack.getOrDefault(callback, Refs.NONE);
  }

  private void write(Ref object, Location location, Trail trail, CallSite site) {
    boolean byContract =
        location instanceof Location.State || location == Location.Special.PIPELINE;
    if (byContract && object instanceof Ref.Made made) {
      if (changedByContract.add(new Cell(made, location))) {
        writeThrough(
            made, location instanceof Location.State state && state.shallow(), trail, site);
      }
    } else if (location == Location.Special.PIPELINE
        && !(mayDefer && object instanceof Ref.Reached)) {
      giveUp(site.trail().apply(trail));
    } else {
      heap.write(object, location, () -> site.trail().apply(trail));
    }
  }

  /** A contract changes a new object, and so perhaps the older ones behind it. */
  private void writeThrough(Ref.Made made, boolean shallow, Trail trail, CallSite site) {
    boolean own = projectTypeOf(made, made.type()) != null;
    heap.store(
        Refs.of(made), own ? Location.Special.ALL_PARTS : Location.Special.LIBRARY_PARTS, Refs.ANY);
    heap.parts(made)
        .forEach(
            (part, held) -> {
              Location contents =
                  part instanceof Location.Backing backing ? backing.contents() : null;
              if (part instanceof Location.Field named) {
                ClassInfo type = knowledge.names().classOf(named.field().type());
                MethodInfo code = knowledge.callbackTypes().methodOf(type);
                if (type != null && code != null) {
                  callBack(
                      CallbackTypes.calledBlindly(code, type, held, Callback.Kind.PLAIN),
                      site.through(trail, named.field().type()));
                } else {
                  contents = knowledge.names().contentsOf(named.field().type(), false);
                }
              }
              Location behind = shallow ? advanced(contents) : contents;
              if (behind != null) {
                held.forEach(object -> write(object, behind, trail, site));
                if (behind == Location.Elements.REFERENCE) {
                  heap.store(held, behind, Refs.ANY);
                }
              }
            });
  }

  /** Advancing an iterator advances the iterators behind it, and changes nothing else. */
  private @Nullable Location advanced(@Nullable Location contents) {
    Hierarchy hierarchy = knowledge.context().hierarchy();
    boolean cursor =
        contents instanceof Location.State state
            && (hierarchy.isSubtype(state.type(), "java/util/Iterator")
                || hierarchy.isSubtype(state.type(), "java/util/Enumeration"));
    return cursor ? new Location.State(((Location.State) contents).type(), true) : null;
  }
}
