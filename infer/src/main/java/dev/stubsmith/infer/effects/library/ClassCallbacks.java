package dev.stubsmith.infer.effects.library;

import static dev.stubsmith.infer.effects.library.CallbackGraph.COMPARED;
import static dev.stubsmith.infer.effects.library.CallbackGraph.OBJECT;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.effects.contract.EffectContract;
import dev.stubsmith.infer.effects.heap.HeapLocation;
import dev.stubsmith.infer.effects.library.CallbackGraph.Expansion;
import dev.stubsmith.infer.effects.library.ObjectUse.ReceiverCall;
import dev.stubsmith.infer.effects.library.ValueSource.ProjectObject;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.ClassOrigin;
import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.semantics.KnownAnnotation;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/**
 * The methods of one of the project's classes that a library may call, given what it does with an
 * instance.
 */
final class ClassCallbacks {
  private static final Pattern ROOT_CLASS = Pattern.compile("java/lang/(Object|Enum|Record)");

  private final CallbackGraph graph;
  private final LibraryModel model;
  private final AnalysisContext context;
  private final Hierarchy hierarchy;
  private final LibraryTypes types;
  private final LibraryHeap heap;

  /** A printed object of these types has more than its {@code toString} called. */
  private static final List<String> FORMATTED =
      List.of(
          "java/util/Formattable",
          "java/lang/Number",
          "java/util/Date",
          "java/util/Calendar",
          "java/time/temporal/TemporalAccessor",
          "java/lang/Throwable");

  /** A library method, and what runs for it in a class. */
  private record Implementation(MethodInfo declared, MethodInfo selected) {}

  private final Map<ClassInfo, List<Implementation>> implementations = new ConcurrentHashMap<>();

  private final Map<ClassInfo, Boolean> leaking = new ConcurrentHashMap<>();

  ClassCallbacks(CallbackGraph graph, LibraryModel model, LibraryHeap heap) {
    this.graph = graph;
    this.model = model;
    this.context = model.context();
    this.hierarchy = context.hierarchy();
    this.types = model.types();
    this.heap = heap;
  }

  void expand(ClassInfo own, ObjectUse use, Expansion found) {
    if (!hierarchy.isComplete(own) && Uses.has(use.uses(), Uses.READ | Uses.WRITE)) {
      found.unknown = "may use a " + own + ", whose supertype is missing";
      return;
    }
    ReceiverCall entry = use.entry();
    MethodInfo entered =
        entry == null
            ? null
            : entry.dispatches() ? hierarchy.select(own, entry.method()) : entry.method();
    if (entered != null && entered.owner().origin() == ClassOrigin.PROJECT) {
      if (entry != null && entry.part() == ObjectUse.CallPart.WHOLE) {
        found.callbacks.add(hierarchy.unbridged(entered));
      } else if (entry != null
          && types.isFunctional(Type.getObjectType(entry.method().owner().name()))) {
        // Besides running a function, the library may print it or use it as a key.
        graph.add(new ProjectObject(own), use.uses() & Uses.INSPECT, OBJECT, null, found.uses);
      }
      return;
    }
    Set<MethodInfo> selfCalls =
        entry != null
                && entry.part() != ObjectUse.CallPart.RESULT
                && entered != null
                && entered.owner().origin().isJdk()
                && !leaking.computeIfAbsent(
                    own, type -> SelfCalls.escapesFromConstructor(type, context))
            ? SelfCalls.of(entered, own, context)
            : null;
    int uses = withInheritedInspections(own, use.uses());
    MethodInfo printing =
        Objects.requireNonNull(context.program().find(Hierarchy.OBJECT)).methods("toString").get(0);
    if (Uses.has(uses, Uses.PRINT) && printing.equals(hierarchy.select(own, printing))) {
      // Object's toString shows the hash code.
      uses |= Uses.HASH;
    }
    ClassInfo base = librarySuperclass(own);
    if (base != null) {
      graph.compareWithItsKind(
          Type.getObjectType(own.name()),
          entry != null && !entry.method().name().equals("equals") ? 0 : use.uses(),
          found);
    }
    // An exception or a number that is only printed is not iterated over, whatever else it is.
    boolean isOnlyInspected =
        !Uses.has(use.uses(), Uses.READ | Uses.WRITE | Uses.ELEMENTS_ONLY)
            && !types.isAny(
                Type.getObjectType(own.name()), List.of("java/util/Collection", "java/util/Map"));
    for (Implementation method : implementationsIn(own)) {
      if (isOnlyInspected
          && method.declared().owner().name().equals("java/lang/Iterable")
          && (base == null || !hierarchy.isSubtype(base, "java/lang/Iterable"))) {
        continue;
      }
      if (selfCalls != null
          ? selfCalls.contains(method.selected())
          : mayCall(method.declared(), own, uses, use.role())) {
        if (!Uses.has(uses, Uses.ELEMENTS_ONLY)) {
          found.callbacks.add(hierarchy.unbridged(method.selected()));
        }
        useResult(method, uses, found);
      }
    }
    boolean constructed = entered != null && entered.isConstructor();
    // An exception's toString does not show its cause.
    boolean shallow =
        !Uses.has(use.uses(), Uses.READ | Uses.CAUSES)
            && hierarchy.isSubtype(own, "java/lang/Throwable");
    if (base != null
        && !constructed
        && !shallow
        && Uses.has(uses, Uses.READ | Uses.WRITE | Uses.ELEMENTS_ONLY)) {
      Type type = Type.getObjectType(own.name());
      graph.followStoresByType(type, uses, found);
      if (Uses.has(uses, Uses.WRITE)) {
        heap.visibleFieldsOf(type)
            .forEach(field -> found.writes.add(new HeapLocation.FieldLocation(field)));
      }
    }
  }

  /**
   * An inherited {@code hashCode} or {@code toString}, such as {@code AbstractList}'s, reads the
   * object.
   */
  private int withInheritedInspections(ClassInfo own, int uses) {
    if (Uses.has(uses, Uses.READ | Uses.ELEMENTS_ONLY)) {
      return uses;
    }
    Type type = Type.getObjectType(own.name());
    boolean inherits = false;
    for (MethodInfo method :
        Objects.requireNonNull(context.program().find(Hierarchy.OBJECT)).methods()) {
      MethodInfo selected =
          Uses.has(uses, inspectionOf(method)) ? hierarchy.select(own, method) : null;
      inherits |=
          selected != null
              && selected.owner().origin() != ClassOrigin.PROJECT
              && !selected.owner().name().matches("java/lang/(Object|Enum|Thread)");
    }
    boolean reads =
        inherits
            || (Uses.has(uses, Uses.COMPARE) && types.isAny(type, COMPARED))
            || (Uses.has(uses, Uses.PRINT) && types.isAny(type, FORMATTED));
    return reads ? uses | Uses.READ : uses;
  }

  private @Nullable ClassInfo librarySuperclass(ClassInfo own) {
    for (ClassInfo parent : hierarchy.supertypes(own)) {
      if (parent.origin() != ClassOrigin.PROJECT && !parent.equals(own)) {
        return parent.isInterface() || ROOT_CLASS.matcher(parent.name()).matches() ? null : parent;
      }
    }
    return null;
  }

  private static int inspectionOf(MethodInfo declared) {
    return switch (declared.name() + declared.descriptor()) {
      case "hashCode()I" -> Uses.HASH;
      case "equals(Ljava/lang/Object;)Z", "compareTo(Ljava/lang/Object;)I" -> Uses.COMPARE;
      case "toString()Ljava/lang/String;" -> Uses.PRINT;
      default -> 0;
    };
  }

  private boolean mayCall(MethodInfo declared, ClassInfo own, int uses, @Nullable ClassInfo role) {
    int inspection = inspectionOf(declared);
    if (role != null && role.name().equals("java/lang/Comparable")) {
      return declared.name().equals("compareTo");
    }
    if (inspection != 0 || declared.owner().name().equals(Hierarchy.OBJECT)) {
      return Uses.has(uses, inspection)
          && !Uses.has(uses, Uses.ELEMENTS_ONLY)
          && (role == null || !role.name().endsWith("Comparator"));
    }
    // The library knows the object by its role, casts it to subtypes of that, and is its
    // superclass.
    ClassInfo base = librarySuperclass(own);
    boolean known =
        role == null
            || hierarchy.isSubtype(role, declared.owner().name())
            || hierarchy.isSubtype(declared.owner(), role.name())
            || (base != null && hierarchy.isSubtype(base, declared.owner().name()))
            || declared.name().matches("close|flush");
    Type owner = Type.getObjectType(declared.owner().name());
    if (role == null
        && !types.isContainer(owner)
        && !types.isAny(owner, FORMATTED)
        && (base == null || !hierarchy.isSubtype(base, declared.owner().name()))) {
      return false;
    }
    return known
        && Uses.has(Uses.has(uses, Uses.ELEMENTS_ONLY) ? Uses.READ : uses, kindOf(declared, owner));
  }

  private int kindOf(MethodInfo declared, Type owner) {
    if (declared.name().equals("close")) {
      return Uses.CLOSE;
    }
    EffectContract contract = model.trusted().of(declared);
    Annotation bound = contract == null ? null : contract.bound();
    boolean mutator =
        contract != null
            && bound != null
            && !KnownAnnotation.of(bound).meansNoWrites()
            && !contract.has("Shallow")
            && !types.isFunctional(owner);
    return mutator
            || declared.name().equals("removeEldestEntry")
            || types.isStream(owner)
            || LibraryTypes.isLogging(declared.owner().name())
        ? Uses.WRITE
        : Uses.READ | Uses.WRITE;
  }

  /** The library goes on to use what a callback returns: an iterator, a function, an element. */
  private void useResult(Implementation method, int uses, Expansion found) {
    Type role = method.declared().returnType();
    if (method.declared().name().equals("entrySet")) {
      // Whatever the map's elements are, the library gets at them through its entries.
      Type entry = Type.getType(Map.Entry.class);
      graph.add(
          new ValueSource.AnyOfType(entry),
          (uses & ~Uses.ELEMENTS_ONLY) | Uses.READ,
          entry,
          null,
          found.uses);
    }
    int passed =
        !role.equals(OBJECT) ? uses : Uses.has(uses, Uses.NO_ELEMENTS) ? 0 : uses & Uses.INSPECT;
    if (!types.isInert(role) && passed != 0 && role.getSort() != Type.ARRAY) {
      model
          .typeFlow()
          .resultOf(hierarchy.unbridged(method.selected()))
          .forEach(source -> graph.add(source, passed, role, null, found.uses));
    }
  }

  private List<Implementation> implementationsIn(ClassInfo own) {
    return implementations.computeIfAbsent(
        own,
        key -> {
          List<Implementation> found = new ArrayList<>();
          for (ClassInfo parent : hierarchy.supertypes(own)) {
            for (MethodInfo declared :
                parent.origin() == ClassOrigin.PROJECT ? List.<MethodInfo>of() : parent.methods()) {
              MethodInfo selected =
                  declared.isOverridable() ? hierarchy.select(own, declared) : null;
              if (selected != null
                  && (selected.owner().origin() == ClassOrigin.PROJECT
                      || (parent.origin().isJdk() && !selected.owner().origin().isJdk()))) {
                found.add(new Implementation(declared, selected));
              }
            }
          }
          return found;
        });
  }
}
