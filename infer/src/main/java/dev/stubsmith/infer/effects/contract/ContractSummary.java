package dev.stubsmith.infer.effects.contract;

import dev.stubsmith.infer.analysis.Context;
import dev.stubsmith.infer.effects.heap.Callback;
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
import dev.stubsmith.stubs.claim.Annotation;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.objectweb.asm.Type;

/** Turns a contract into the summary of a call. Callbacks count, whatever the contract says. */
public final class ContractSummary {
  private final Names names;
  private final TrustedEffects trusted;
  private final CallbackTypes callbackTypes;
  private final MethodInfo method;
  private final Contract contract;
  private final List<Type> types;
  private final Heap heap;
  private final Hierarchy hierarchy;

  /** {@code receiverType} is the most that is known of the receiver; it names the state written. */
  public ContractSummary(
      Context context,
      TrustedEffects trusted,
      CallbackTypes callbackTypes,
      MethodInfo method,
      ClassInfo receiverType) {
    this.names = new Names(context.program(), context.hierarchy());
    this.hierarchy = context.hierarchy();
    this.trusted = trusted;
    this.callbackTypes = callbackTypes;
    this.method = method;
    this.contract = Objects.requireNonNull(trusted.of(method));
    this.types = new ArrayList<>(method.argumentTypes());
    this.heap = new Heap(context.program(), context.hierarchy());
    if (!method.isStatic()) {
      types.set(0, Type.getObjectType(receiverType.name()));
    }
  }

  public Summary build() {
    heap.trust(Set.of(contract.source()));
    Annotation bound = contract.bound();
    if (bound == null) {
      runPipelines();
    } else if (!EffectAnnotations.meansNoWrites(bound)) {
      boolean entries = bound.type().equals(EffectAnnotations.WRITES_FIELDS);
      for (String text : bound.texts("value")) {
        if (!(entries ? writeEntry(text) : writeExpression(text))) {
          return Summary.unknown(
              Trail.remark(method, "has a contract that cannot be followed:", bound));
        }
      }
    }
    // A new callback, such as a reversed comparator, may wrap the receiver.
    for (int argument =
            method.isStatic() || (contract.has("Fresh") && !method.isConstructor()) ? 0 : 1;
        argument < types.size();
        argument++) {
      callBack(argument);
    }
    return heap.summarise(result());
  }

  private boolean writeEntry(String entry) {
    Location location = names.entry(entry, contract.source().owner());
    if (location != null) {
      write(Refs.ANY, location);
    }
    return location != null;
  }

  /** The expression's own cell may change, and so may the object that it holds. */
  private boolean writeExpression(String expression) {
    Ref.Reached path = names.expression(expression, contract.source());
    if (path == null) {
      return false;
    }
    FieldInfo root = path.staticRoot();
    Refs object =
        Refs.of(
            root == null ? Ref.Reached.ofArgument(path.argument()) : Ref.Reached.ofStatic(root));
    Refs owner = Refs.ANY;
    for (Location step : path.steps()) {
      owner = object;
      object = heap.load(object, step);
    }
    FieldInfo holder = path.holder();
    if (holder != null && !holder.isFinal()) {
      write(holder.isStatic() ? Refs.ANY : owner, new Location.Field(holder));
    }
    Type type = holder == null ? types.get(path.argument()) : holder.type();
    if (!Refs.tracks(type)) {
      return true;
    }
    Location contents =
        contract.has("OnArrays")
            ? Location.Elements.ANY
            : names.contentsOf(type, contract.has("Shallow"));
    if (contents != null) {
      write(object, contents);
    }
    return contents != null;
  }

  private void write(Refs objects, Location location) {
    objects.forEach(
        object -> heap.write(object, location, () -> Trail.remark(method, "writes", location)));
    if (location instanceof Location.Field
        || location == Location.Elements.REFERENCE
        || location == Location.Elements.ANY) {
      heap.store(
          objects,
          location == Location.Elements.ANY ? Location.Elements.REFERENCE : location,
          Refs.ANY);
    }
  }

  private void runPipelines() {
    for (int argument = 0; argument < types.size(); argument++) {
      if (isPipeline(types.get(argument)) || (argument == 0 && !method.isStatic())) {
        heap.write(
            Ref.Reached.ofArgument(argument),
            Location.Special.PIPELINE,
            () ->
                Trail.remark(
                    method, "may run code held by an older stream, collector or container", ""));
      }
    }
  }

  private boolean isPipeline(Type type) {
    ClassInfo named = names.classOf(type);
    return named != null && trusted.isPipeline(named);
  }

  private void callBack(int argument) {
    Type type = types.get(argument);
    Refs given = Refs.of(Ref.Reached.ofArgument(argument));
    ClassInfo named = names.classOf(type.getSort() == Type.ARRAY ? type.getElementType() : type);
    Refs receiver =
        type.getSort() == Type.ARRAY ? heap.load(given, Location.Elements.REFERENCE) : given;
    MethodInfo called = callbackTypes.methodOf(named);
    Callback.Kind kind = Callback.Kind.PLAIN;
    if (named != null
        && called == null
        && contract.has("Prints")
        && named.name().equals(Hierarchy.OBJECT)) {
      called = named.method("toString", "()Ljava/lang/String;");
      kind = Callback.Kind.IMPLICIT;
    } else if (named != null
        && (contract.has("UsesResults")
            || (contract.bound() == null && named.name().equals("java/util/function/Supplier")))) {
      kind = Callback.Kind.RESULT_USED;
    }
    if (named != null && called != null && !contract.has("NoCallbacks")) {
      MethodInfo callee = called;
      heap.defer(
          Callback.blind(callee, named, receiver).as(kind),
          () -> Trail.remark(method, "calls", callee));
    }
  }

  private Refs result() {
    if (method.isConstructor()) {
      Refs self = Refs.of(Ref.Reached.ofArgument(0));
      if (holdsReferences(method.owner())) {
        heap.store(self, Location.Special.LIBRARY_PARTS, Refs.ANY);
      }
      if (!contract.has("Fresh")) {
        back(self, 1);
      }
      return Refs.NONE;
    }
    Type type = method.returnType();
    if (!Refs.tracks(type)) {
      return Refs.NONE;
    }
    Annotation returns = contract.mark("Returns");
    Ref.Reached returned =
        returns == null ? null : names.expression(returns.texts("value").get(0), contract.source());
    Refs result = returned == null ? Refs.NONE : Refs.of(returned);
    boolean piped = contract.bound() == null && (isPipeline(type) || type.getSort() == Type.ARRAY);
    if (piped || contract.has("Fresh") || contract.has("View")) {
      Refs made = Refs.of(new Ref.Made(Ref.Made.IN_CALLEE, type, false));
      heap.store(made, Location.Special.ALL_PARTS, Refs.ANY);
      if (contract.has("View")) {
        back(made, 0);
      }
      return result.union(made);
    }
    return result.isEmpty() ? Refs.ANY : result;
  }

  /** A constructor like Object's has no field to set, so it hides nothing of its subclasses. */
  private boolean holdsReferences(ClassInfo type) {
    return hierarchy.supertypes(type).stream()
        .flatMap(parent -> parent.fields().stream())
        .anyMatch(field -> !field.isStatic() && Refs.tracks(field.type()));
  }

  /** Lets a new object write through to the arguments from {@code first} on. */
  private void back(Refs view, int first) {
    for (int argument = first; argument < types.size(); argument++) {
      Type type = types.get(argument);
      Location contents = names.contentsOf(type, false);
      if (contents != null && callbackTypes.methodOf(names.classOf(type)) == null) {
        heap.store(view, new Location.Backing(contents), Refs.of(Ref.Reached.ofArgument(argument)));
      }
    }
  }
}
