package dev.stubsmith.infer.effects.contract;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.effects.heap.AbstractHeap;
import dev.stubsmith.infer.effects.heap.AbstractObject;
import dev.stubsmith.infer.effects.heap.AbstractObject.AccessPath;
import dev.stubsmith.infer.effects.heap.Callback;
import dev.stubsmith.infer.effects.heap.Callback.CallbackKind;
import dev.stubsmith.infer.effects.heap.EffectSummary;
import dev.stubsmith.infer.effects.heap.HeapLocation;
import dev.stubsmith.infer.effects.heap.HeapLocation.ArrayElements;
import dev.stubsmith.infer.effects.heap.HeapLocation.FieldLocation;
import dev.stubsmith.infer.effects.heap.PointsToSet;
import dev.stubsmith.infer.flow.EvidenceChain;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.semantics.KnownAnnotation;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.objectweb.asm.Type;

/** Turns a contract into the summary of a call. Callbacks count, whatever the contract says. */
public final class ContractSummary {
  private final AnnotationNameResolver names;
  private final TrustedEffects trusted;
  private final CallbackTypes callbackTypes;
  private final MethodInfo method;
  private final EffectContract contract;
  private final List<Type> types;
  private final AbstractHeap heap;
  private final Hierarchy hierarchy;

  /** {@code receiverType} is the most that is known of the receiver; it names the state written. */
  public ContractSummary(
      AnalysisContext context,
      TrustedEffects trusted,
      CallbackTypes callbackTypes,
      MethodInfo method,
      ClassInfo receiverType) {
    this.names = new AnnotationNameResolver(context.hierarchy());
    this.hierarchy = context.hierarchy();
    this.trusted = trusted;
    this.callbackTypes = callbackTypes;
    this.method = method;
    this.contract = Objects.requireNonNull(trusted.of(method));
    this.types = new ArrayList<>(method.argumentTypes());
    this.heap = new AbstractHeap(context.program(), context.hierarchy());
    if (!method.isStatic()) {
      types.set(0, Type.getObjectType(receiverType.name()));
    }
  }

  public EffectSummary build() {
    heap.trust(Set.of(contract.source()));
    Annotation bound = contract.bound();
    if (bound == null) {
      runPipelines();
    } else if (!KnownAnnotation.of(bound).meansNoWrites()) {
      boolean entries = KnownAnnotation.WRITES_FIELDS.matches(bound);
      for (String text : bound.texts("value")) {
        if (!(entries ? writeEntry(text) : writeExpression(text))) {
          return EffectSummary.unknown(
              EvidenceChain.remark(method, "has a contract that cannot be followed:", bound));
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
    List<HeapLocation> locations = names.entry(entry, contract.source().owner());
    locations.forEach(location -> write(PointsToSet.ANY, location));
    return !locations.isEmpty();
  }

  /** The expression's own cell may change, and so may the object that it holds. */
  private boolean writeExpression(String expression) {
    AccessPath path = names.expression(expression, contract.source());
    if (path == null) {
      return false;
    }
    FieldInfo root = path.staticRoot();
    PointsToSet object =
        PointsToSet.of(
            root == null ? AccessPath.ofArgument(path.argument()) : AccessPath.ofStatic(root));
    PointsToSet owner = PointsToSet.ANY;
    for (HeapLocation step : path.steps()) {
      owner = object;
      object = heap.load(object, step);
    }
    FieldInfo holder = path.holder();
    if (holder != null && !holder.isFinal()) {
      write(holder.isStatic() ? PointsToSet.ANY : owner, new FieldLocation(holder));
    }
    Type type = holder == null ? types.get(path.argument()) : holder.type();
    if (!PointsToSet.tracks(type)) {
      return true;
    }
    HeapLocation contents =
        contract.has("OnArrays")
            ? ArrayElements.ANY
            : names.contentsOf(type, contract.has("Shallow"));
    if (contract.has("OnArrays") && path.argument() > 0 && types.get(0).equals(type)) {
      heap.write(
          path,
          new HeapLocation.ElementsLike(AbstractObject.AccessPath.ofArgument(0)),
          () -> EvidenceChain.remark(method, "writes", contents == null ? "" : contents));
      heap.store(object, HeapLocation.ArrayElements.REFERENCE, PointsToSet.ANY);
    } else if (contents != null) {
      write(object, contents);
    }
    return contents != null;
  }

  private void write(PointsToSet objects, HeapLocation location) {
    objects.forEach(
        object ->
            heap.write(object, location, () -> EvidenceChain.remark(method, "writes", location)));
    if (location instanceof FieldLocation
        || location == ArrayElements.REFERENCE
        || location == ArrayElements.ANY) {
      heap.store(
          objects,
          location == ArrayElements.ANY ? ArrayElements.REFERENCE : location,
          PointsToSet.ANY);
    }
  }

  private void runPipelines() {
    for (int argument = 0; argument < types.size(); argument++) {
      if (isPipeline(types.get(argument)) || (argument == 0 && !method.isStatic())) {
        heap.write(
            AccessPath.ofArgument(argument),
            HeapLocation.Special.PIPELINE,
            () ->
                EvidenceChain.remark(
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
    PointsToSet given = PointsToSet.of(AccessPath.ofArgument(argument));
    ClassInfo named = names.classOf(type.getSort() == Type.ARRAY ? type.getElementType() : type);
    PointsToSet receiver =
        type.getSort() == Type.ARRAY ? heap.load(given, ArrayElements.REFERENCE) : given;
    MethodInfo called = callbackTypes.methodOf(named);
    CallbackKind kind = CallbackKind.PLAIN;
    if (named != null
        && (contract.has("UsesResults")
            || (contract.bound() == null && named.name().equals("java/util/function/Supplier")))) {
      kind = CallbackKind.RESULT_USED;
    }
    if (named != null && called != null && !contract.has("NoCallbacks")) {
      MethodInfo callee = called;
      heap.defer(
          Callback.blind(callee, named, receiver).as(kind),
          () -> EvidenceChain.remark(method, "calls", callee));
    }
  }

  private PointsToSet result() {
    if (method.isConstructor()) {
      PointsToSet self = PointsToSet.of(AccessPath.ofArgument(0));
      if (holdsReferences(method.owner())) {
        heap.store(self, HeapLocation.Special.LIBRARY_PARTS, PointsToSet.ANY);
      }
      if (!contract.has("Fresh")) {
        back(self, 1);
      }
      return PointsToSet.NONE;
    }
    Type type = method.returnType();
    if (!PointsToSet.tracks(type)) {
      return PointsToSet.NONE;
    }
    Annotation returns = contract.mark("Returns");
    AccessPath returned =
        returns == null ? null : names.expression(returns.texts("value").get(0), contract.source());
    PointsToSet result = returned == null ? PointsToSet.NONE : PointsToSet.of(returned);
    boolean piped = contract.bound() == null && (isPipeline(type) || type.getSort() == Type.ARRAY);
    if (piped || contract.has("Fresh") || contract.has("View")) {
      PointsToSet made =
          PointsToSet.of(
              new AbstractObject.Allocated(AbstractObject.Allocated.IN_CALLEE, type, false));
      heap.store(made, HeapLocation.Special.ALL_PARTS, PointsToSet.ANY);
      if (contract.has("View")) {
        back(made, 0);
      }
      return result.union(made);
    }
    return result.isEmpty() ? PointsToSet.ANY : result;
  }

  /** A constructor like Object's has no field to set, so it hides nothing of its subclasses. */
  private boolean holdsReferences(ClassInfo type) {
    return hierarchy.supertypes(type).stream()
        .flatMap(parent -> parent.fields().stream())
        .anyMatch(field -> !field.isStatic() && PointsToSet.tracks(field.type()));
  }

  /** Lets a new object write through to the arguments from {@code first} on. */
  private void back(PointsToSet view, int first) {
    for (int argument = first; argument < types.size(); argument++) {
      Type type = types.get(argument);
      HeapLocation contents = names.contentsOf(type, false);
      if (contents != null && callbackTypes.methodOf(names.classOf(type)) == null) {
        heap.store(
            view,
            new HeapLocation.Backing(contents),
            PointsToSet.of(AccessPath.ofArgument(argument)));
      }
    }
  }
}
