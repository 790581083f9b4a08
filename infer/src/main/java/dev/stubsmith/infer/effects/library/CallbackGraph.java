package dev.stubsmith.infer.effects.library;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.effects.heap.HeapLocation;
import dev.stubsmith.infer.effects.library.ObjectUse.ReceiverCall;
import dev.stubsmith.infer.effects.library.ValueSource.AnyOfType;
import dev.stubsmith.infer.effects.library.ValueSource.ContainerOf;
import dev.stubsmith.infer.effects.library.ValueSource.LibraryObject;
import dev.stubsmith.infer.effects.library.ValueSource.ProjectObject;
import dev.stubsmith.infer.effects.library.ValueSource.StaticState;
import dev.stubsmith.infer.effects.library.ValueSource.StoredInto;
import dev.stubsmith.infer.fact.World;
import dev.stubsmith.infer.flow.StaticTypes;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.ClassOrigin;
import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.TypeInsnNode;

/**
 * The call graph from the libraries back into the project. A node is an {@link ObjectUse};
 * expanding it gives the project's methods that may run, and the uses of other objects that follow.
 * Thread-safe.
 */
public final class CallbackGraph {
  static final Type OBJECT = Type.getObjectType(Hierarchy.OBJECT);

  /** The JDK's {@code equals} for these calls methods of the other object. */
  static final List<String> COMPARED =
      List.of(
          "java/util/List",
          "java/util/Set",
          "java/util/Map",
          "java/util/Map$Entry",
          "java/util/Date",
          "java/util/Calendar",
          "java/io/File");

  private static final List<String> HASHED = List.of("java/util/Set", "java/util/Map");

  /** The annotated JDK bounds the methods of these, and that binds a client's overriders. */
  private static final List<String> SPECIFIED =
      List.of(
          "java/lang/CharSequence",
          "java/lang/Number",
          "java/lang/Comparable",
          "java/lang/Throwable",
          "java/util/Date");

  /** What a use leads to. */
  public static final class Expansion {
    public final Set<MethodInfo> callbacks = new LinkedHashSet<>();
    public final Set<ObjectUse> uses = new LinkedHashSet<>();

    /** What the library itself may write that the project can see. */
    public final Set<HeapLocation> writes = new LinkedHashSet<>();

    /** Why unseen code may run, if it may; this continues "calls X, which ...". */
    public @Nullable String unknown;
  }

  private final ClassCallbacks classes;
  private final AnalysisContext context;
  private final Hierarchy hierarchy;
  private final LibraryTypes types;
  private final LibraryHeap heap;
  private final PassiveMethods passive;
  private final boolean buffersLogRecords;

  CallbackGraph(LibraryModel model, LibraryHeap heap) {
    this.classes = new ClassCallbacks(this, model, heap);
    this.context = model.context();
    this.hierarchy = context.hierarchy();
    this.types = model.types();
    this.passive = model.passive();
    this.heap = heap;
    this.buffersLogRecords =
        context.uses().libraryCallees().stream()
            .anyMatch(callee -> callee.owner().name().equals("java/util/logging/MemoryHandler"));
  }

  static Type typeOf(ValueSource source) {
    return source instanceof ProjectObject own
        ? Type.getObjectType(own.type().name())
        : source instanceof LibraryObject object
            ? object.type()
            : source instanceof AnyOfType any ? any.type() : OBJECT;
  }

  /** Adds a use, in a canonical form so that few nodes are told apart. */
  void add(
      ValueSource source, int uses, Type role, @Nullable ReceiverCall entry, Set<ObjectUse> into) {
    if (!Uses.has(uses, Uses.READ | Uses.WRITE | Uses.INSPECT)
        || isPassive(entry, source)
        || types.isInert(typeOf(source))
        || (source instanceof ContainerOf container && types.isInert(container.element()))) {
      return;
    }
    if (source instanceof AnyOfType any
        && any.type().getSort() == Type.ARRAY
        && StaticTypes.component(role).equals(OBJECT)
        && !types.isInert(StaticTypes.component(any.type()))
        && !StaticTypes.component(any.type()).equals(OBJECT)) {
      // The library knows the elements only as objects.
      add(new ContainerOf(StaticTypes.component(any.type())), uses, OBJECT, null, into);
      add(
          new AnyOfType(Type.getType(Object[].class)),
          (uses & Uses.WRITE) | Uses.NO_ELEMENTS,
          OBJECT,
          null,
          into);
      return;
    }
    boolean mayBeOurs = source instanceof ProjectObject || source instanceof AnyOfType;
    boolean element = !Uses.has(uses, Uses.READ | Uses.WRITE | Uses.ELEMENTS_ONLY);
    into.add(
        new ObjectUse(
            source,
            uses,
            mayBeOurs
                    && (!element || role.getInternalName().equals("java/lang/Comparable"))
                    && !role.equals(OBJECT)
                ? hierarchy.classOf(role)
                : null,
            mayBeOurs ? entry : null));
  }

  /**
   * Whether the object's class is known, and the call does nothing in it, as {@code
   * ArrayList.size}.
   */
  private boolean isPassive(@Nullable ReceiverCall entry, ValueSource source) {
    if (entry == null
        || entry.part() == ObjectUse.CallPart.RESULT
        || !(source instanceof LibraryObject object)
        || object.site().insn().getOpcode() != Opcodes.NEW) {
      return false;
    }
    ClassInfo exact = hierarchy.classOf(object.type());
    MethodInfo selected =
        exact == null || !entry.dispatches() ? null : hierarchy.select(exact, entry.method());
    return selected != null && passive.contains(selected);
  }

  /** Adds a use of each source of one value. */
  void addAll(
      List<ValueSource> sources,
      int given,
      Type role,
      @Nullable ReceiverCall entry,
      Set<ObjectUse> into) {
    // A set compares itself with another by looking its elements up.
    boolean looksUp =
        Uses.has(given, Uses.COMPARE)
            && !Uses.has(given, Uses.KEYS_ONLY)
            && sources.stream().anyMatch(source -> types.isAny(typeOf(source), HASHED));
    int uses = looksUp ? given | Uses.HASH : given;
    boolean typed =
        sources.stream()
            .anyMatch(source -> source instanceof ContainerOf container && container.exhaustive());
    for (ValueSource source : sources) {
      add(
          source,
          typed && !(source instanceof ContainerOf) && Uses.has(uses, Uses.INSPECT)
              ? uses | Uses.NO_ELEMENTS
              : uses,
          role,
          entry,
          into);
    }
  }

  public Expansion expand(ObjectUse use) {
    Expansion found = new Expansion();
    ValueSource source = use.source();
    Type type = typeOf(source);
    if (source instanceof ProjectObject own) {
      classes.expand(own.type(), use, found);
    } else if (source instanceof ContainerOf container) {
      add(
          new AnyOfType(container.element()),
          Uses.has(use.uses(), Uses.NO_ELEMENTS)
                  || (Uses.has(use.uses(), Uses.KEYS_ONLY)
                      && (!container.exhaustive() || container.mapped()))
              ? 0
              : use.uses() & Uses.INSPECT,
          OBJECT,
          null,
          found.uses);
    } else if (source instanceof StoredInto stored) {
      heap.holderTypesOf(stored.type())
          .forEach(holder -> follow(heap.heldBy(new AnyOfType(holder)), use.uses(), found));
    } else if (source instanceof StaticState state) {
      inStaticState(state, use.uses(), found);
    } else {
      if (source instanceof AnyOfType) {
        anyOfType(type, use, found);
      }
      ClassInfo named = hierarchy.classOf(type);
      if (named == null || named.origin() != ClassOrigin.PROJECT) {
        inLibraryObject(source, type, use.uses(), found);
      }
    }
    return found;
  }

  private void anyOfType(Type type, ObjectUse use, Expansion found) {
    types.projectClassesOf(type).forEach(own -> classes.expand(own, use, found));
    if (types.isContainer(type)) {
      // A library may have made it, out of anything.
      add(new ContainerOf(OBJECT), use.uses(), OBJECT, null, found.uses);
    }
    if (type.getSort() == Type.ARRAY) {
      Type component = StaticTypes.component(type);
      // A library that writes an array of streams or buffers writes those; one that only holds it
      // does not.
      boolean scattered =
          types.isStream(component)
              || types.is(component, "java/nio/Buffer")
              || types.isFunctional(component);
      int inspections = Uses.has(use.uses(), Uses.NO_ELEMENTS) ? 0 : use.uses() & Uses.INSPECT;
      add(
          new AnyOfType(component),
          component.equals(OBJECT)
              ? inspections
              : scattered ? use.uses() : use.uses() & ~(Uses.WRITE | Uses.CLOSE),
          component,
          null,
          found.uses);
    } else if (Uses.has(use.uses(), Uses.READ | Uses.WRITE)) {
      ClassInfo named = hierarchy.classOf(type);
      if (named == null || context.dispatch().mayBeProxied(named)) {
        found.unknown =
            "may use a "
                + type.getClassName()
                + (named == null ? ", which is missing" : " that is a dynamic proxy");
      } else if (mayBeAClients(named, use)) {
        found.unknown = "may call a client's own " + type.getClassName();
      }
    }
  }

  /** In an open world: whether a client's object may run code that no annotation binds. */
  private boolean mayBeAClients(ClassInfo type, ObjectUse use) {
    Type named = Type.getObjectType(type.name());
    ClassInfo role = Objects.requireNonNullElse(use.role(), type);
    if (context.options().world() != World.OPEN
        || !context.externalAccess().isExtensible(type)
        || role.name().equals(Hierarchy.OBJECT)
        || types.isContainer(named)
        || types.isAny(named, SPECIFIED)) {
      return false;
    }
    // Where the project's own class implements a method, that method's bound binds the client.
    return type.origin() != ClassOrigin.PROJECT
        && (Uses.has(use.uses(), Uses.WRITE) || types.isFunctional(named))
        && (type.isAbstract() || types.isStream(named));
  }

  private void inLibraryObject(ValueSource source, Type type, int given, Expansion found) {
    boolean element = !Uses.has(given, Uses.READ | Uses.WRITE | Uses.ELEMENTS_ONLY);
    if (element
        && (type.getSort() == Type.OBJECT
            && !type.equals(OBJECT)
            && !hasValueSemantics(type, given))) {
      return;
    }
    if (element && source instanceof LibraryObject) {
      compareWithItsKind(type, given, found);
    }
    int uses = element ? given | Uses.READ : given;
    uses |= Uses.has(uses, Uses.COMPARE) && element && types.isAny(type, HASHED) ? Uses.HASH : 0;
    uses |= type.getInternalName().equals("java/util/function/Predicate") ? Uses.COMPARE : 0;
    if (types.is(type, "java/util/concurrent/DelayQueue")) {
      Type delayed = Type.getObjectType("java/util/concurrent/Delayed");
      add(new AnyOfType(delayed), Uses.READ | Uses.COMPARE, delayed, null, found.uses);
    }
    if (Reflection.mayBeUsedBy(type) && !element) {
      found.unknown = "may load a service by reflection";
    } else if (LibraryTypes.isLogging(type.getInternalName())) {
      add(StaticState.LOGGING, uses & ~Uses.INSPECT, OBJECT, null, found.uses);
      return;
    }
    if (Uses.has(uses, Uses.WRITE)) {
      if (type.getSort() == Type.ARRAY) {
        found.writes.add(HeapLocation.ArrayElements.of(type));
      } else if (!type.equals(OBJECT)) {
        heap.visibleFieldsOf(type)
            .forEach(field -> found.writes.add(new HeapLocation.FieldLocation(field)));
      }
    }
    if (type.getSort() == Type.ARRAY) {
      follow(heap.heldBy(source), uses, found);
    } else if (source instanceof LibraryObject object) {
      follow(heap.heldBy(object), uses, found);
      if (heap.escapes(object) || !(object.site().insn() instanceof TypeInsnNode)) {
        followStoresByType(type, uses, found);
      }
    } else if (!type.equals(OBJECT) || !element) {
      followStoresByType(type, uses, found);
      heap.holdersOf(type).forEach(object -> add(object, given, type, null, found.uses));
    } else {
      // Any object may be a container, of anything, that wraps one of the project's.
      List.of("java/util/Collection", "java/util/Map")
          .forEach(
              name ->
                  add(new AnyOfType(Type.getObjectType(name)), given, OBJECT, null, found.uses));
    }
  }

  /** The JDK's {@code equals} for lists, sets and maps reads the other object. */
  void compareWithItsKind(Type type, int uses, Expansion found) {
    for (String kind : Uses.has(uses, Uses.COMPARE) ? COMPARED : List.<String>of()) {
      if (types.is(type, kind)) {
        add(
            new AnyOfType(Type.getObjectType(kind)),
            uses & (Uses.COMPARE | Uses.NO_ELEMENTS),
            OBJECT,
            null,
            found.uses);
      }
    }
  }

  /** Whether {@code equals}, {@code hashCode} or {@code toString} may depend on what it holds. */
  private boolean hasValueSemantics(Type type, int uses) {
    return (Uses.has(uses, Uses.CAUSES) || !types.is(type, "java/lang/Throwable"))
        && (!types.isStream(type)
            || types.isAny(type, List.of("java/nio/Buffer", "java/util/Formatter")))
        && (Uses.has(uses, Uses.PRINT)
            || !types.isAny(
                type, List.of("java/util/concurrent/Future", "java/util/concurrent/Executor")))
        && !types.isFunctional(type)
        && !types.isAny(
            type, List.of("java/util/Iterator", "java/util/stream/BaseStream", "java/lang/Thread"));
  }

  void followStoresByType(Type type, int uses, Expansion found) {
    add(new StoredInto(type), uses, OBJECT, null, found.uses);
  }

  private void follow(List<HeldValue> edges, int uses, Expansion found) {
    for (HeldValue edge : edges) {
      int passed = edge.uses(uses);
      if (Uses.has(passed, Uses.READ | Uses.WRITE | Uses.INSPECT)) {
        addAll(edge.sources().get(), passed, edge.role(), edge.entry(), found.uses);
      }
    }
  }

  private void inStaticState(StaticState state, int uses, Expansion found) {
    boolean logging = state.equals(StaticState.LOGGING);
    if (logging && !Uses.has(uses, Uses.WRITE)) {
      return;
    }
    // A record is formatted when it is logged, unless a MemoryHandler keeps it for later.
    follow(
        heap.heldBy(state),
        logging ? (uses & ~Uses.INSPECT) | (buffersLogRecords ? Uses.PRINT : 0) : uses,
        found);
    if (logging) {
      add(StaticState.STANDARD_STREAMS, uses & ~Uses.INSPECT, OBJECT, null, found.uses);
    }
    // Configuration files name handlers and providers, so these need no hand-over.
    for (ClassInfo own :
        logging || state.equals(StaticState.PROVIDERS)
            ? types.projectClassesOf(OBJECT)
            : List.<ClassInfo>of()) {
      for (ClassInfo parent : hierarchy.supertypes(own)) {
        boolean provider =
            parent.origin().isJdk()
                && (parent.packageName().endsWith("/spi")
                    || parent.name().matches("java/(security/Provider|sql/Driver)|.*Spi"));
        if (parent.origin() != ClassOrigin.PROJECT
            && (logging ? LibraryTypes.isLogging(parent.name()) : provider)) {
          add(
              new ProjectObject(own),
              uses & ~Uses.INSPECT,
              Type.getObjectType(parent.name()),
              null,
              found.uses);
        }
      }
    }
  }
}
