package dev.stubsmith.infer.effects.library;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.effects.contract.CallbackTypes;
import dev.stubsmith.infer.fact.World;
import dev.stubsmith.infer.flow.StaticTypes;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.ClassOrigin;
import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AnnotationNode;

/** A classification of the libraries' types, by what their objects can hold and call. */
public final class LibraryTypes {
  private static final Pattern VALUE =
      Pattern.compile(
          "java/lang/(String|StringBuilder|StringBuffer|Boolean|Byte|Character|Short|Integer|Long|Float|Double|Void|Class|StackTraceElement|reflect/(Method|Field|Constructor))"
              + "|java/util/(UUID|Locale|Currency|StringJoiner|Optional(Int|Long|Double)|regex/Pattern)|java/net/(URI|Inet[46]?Address|InetSocketAddress)"
              + "|java/time/(?!Clock|InstantSource)[A-Z]\\w+");

  /** Values like those, unless the project has a class of its own for one. */
  private static final Pattern EXTENSIBLE_VALUE =
      Pattern.compile(
          "java/nio/(file/(Path|\\w+Option|attribute/FileTime)|charset/Charset)|java/io/File|java/math/Big(Integer|Decimal)");

  private static final Pattern IMMUTABLE =
      Pattern.compile(
          "java/(io/File|nio/file/Path|nio/charset/Charset|net/SocketAddress|net/Proxy|math/\\w+|time/.*"
              + "|lang/(Object|CharSequence|Number|Comparable|reflect/\\w+)|util/(Optional|Date|TimeZone|Comparator|function/.*|concurrent/Callable)|lang/Runnable)");
  private static final Pattern SELF_CONTAINED =
      Pattern.compile("java/(io/File|net/(SocketAddress|Proxy)|math/\\w+|util/Date)");
  private static final Pattern LOGGING =
      Pattern.compile(
          "java/util/logging/(?!Level|LogRecord).*|java/lang/System\\$Logger(Finder)?|org/slf4j/.*|ch/qos/logback/.*"
              + "|org/apache/(logging|log4j|commons/logging)/.*");
  private static final List<String> STREAMS =
      List.of(
          "java/io/InputStream",
          "java/io/OutputStream",
          "java/io/DataInput",
          "java/io/DataOutput",
          "java/lang/Readable",
          "java/lang/Appendable",
          "java/io/Flushable",
          "java/nio/channels/ReadableByteChannel",
          "java/nio/channels/WritableByteChannel");
  private static final List<String> CONTAINERS =
      List.of(
          "java/lang/Iterable",
          "java/util/Map",
          "java/util/Map$Entry",
          "java/util/Iterator",
          "java/util/Enumeration",
          "java/util/Spliterator",
          "java/util/Optional",
          "java/util/Dictionary",
          "java/util/stream/BaseStream");

  private final AnalysisContext context;
  private final Hierarchy hierarchy;
  private final CallbackTypes callbackTypes;
  private final Map<Type, Boolean> inert = new ConcurrentHashMap<>();

  LibraryTypes(AnalysisContext context, CallbackTypes callbackTypes) {
    this.context = context;
    this.hierarchy = context.hierarchy();
    this.callbackTypes = callbackTypes;
  }

  /** Whether a value of the type can be none of the project's objects or arrays, and hold none. */
  public boolean isInert(Type type) {
    if (type.getSort() != Type.OBJECT) {
      return type.getSort() != Type.ARRAY;
    }
    return inert.computeIfAbsent(
        type,
        key -> {
          ClassInfo named = hierarchy.classOf(type);
          return VALUE.matcher(type.getInternalName()).matches()
              || (context.options().world() == World.CLOSED
                  && EXTENSIBLE_VALUE.matcher(type.getInternalName()).matches()
                  && projectClassesOf(type).isEmpty())
              || (named != null && named.origin().isJdk() && named.has(Opcodes.ACC_ENUM));
        });
  }

  /** Whether the JDK's own objects of the type keep nothing of what they were made from. */
  boolean holdsNothing(Type type) {
    return isInert(type) || SELF_CONTAINED.matcher(type.getInternalName()).matches();
  }

  /** Whether no call can make an object of the type hold more than it was made with. */
  boolean isImmutable(Type type) {
    return isInert(type) || IMMUTABLE.matcher(type.getInternalName()).matches();
  }

  /**
   * Whether the type stands for a piece of code. Some of the JDK's have one method, but are data.
   */
  public boolean isFunctional(Type type) {
    ClassInfo named = hierarchy.classOf(type);
    if (named == null || callbackTypes.methodOf(named) == null) {
      return false;
    }
    List<AnnotationNode> marks = named.node().visibleAnnotations;
    return !named.origin().isJdk()
        || (marks != null
            && marks.stream()
                .anyMatch(mark -> mark.desc.equals("Ljava/lang/FunctionalInterface;")));
  }

  /** The one method of a functional interface. */
  MethodInfo methodOf(Type functional) {
    return Objects.requireNonNull(callbackTypes.methodOf(hierarchy.classOf(functional)));
  }

  static boolean isLogging(String internalName) {
    return LOGGING.matcher(internalName).matches();
  }

  /** Whether it is an I/O stream, reader, writer or channel. */
  boolean isStream(Type type) {
    return isAny(type, STREAMS);
  }

  boolean isContainer(Type type) {
    return isAny(type, CONTAINERS) && !is(type, "java/nio/file/Path");
  }

  boolean isProjects(Type type) {
    ClassInfo named = hierarchy.classOf(type);
    return named != null && named.origin() == ClassOrigin.PROJECT;
  }

  boolean is(Type type, String supertype) {
    ClassInfo named = hierarchy.classOf(type);
    return named != null && hierarchy.isSubtype(named, supertype);
  }

  boolean isAny(Type type, List<String> supertypes) {
    ClassInfo named = hierarchy.classOf(type);
    for (int i = 0; named != null && i < supertypes.size(); i++) {
      if (hierarchy.isSubtype(named, supertypes.get(i))) {
        return true;
      }
    }
    return false;
  }

  /** The project's classes that can have instances of the type. */
  List<ClassInfo> projectClassesOf(Type type) {
    ClassInfo named = hierarchy.classOf(type);
    return named == null
        ? List.of()
        : context.overrides().inputSubtypes(named).stream()
            .filter(found -> found.origin() == ClassOrigin.PROJECT && mayBeInstantiated(found))
            .toList();
  }

  private boolean mayBeInstantiated(ClassInfo type) {
    return !type.isAbstract()
        || (context.options().world() == World.OPEN && context.externalAccess().isVisible(type));
  }

  /** Whether one object can have both static types. */
  boolean overlap(Type one, Type other) {
    return overlap(one, other, true);
  }

  /** The same for an object whose class is a library's. */
  boolean overlapInLibraries(Type one, Type other) {
    return overlap(one, other, false);
  }

  private boolean overlap(Type one, Type other, boolean inProject) {
    if (one.equals(other)
        || one.getInternalName().equals(Hierarchy.OBJECT)
        || other.getInternalName().equals(Hierarchy.OBJECT)) {
      return true;
    }
    if (one.getSort() != Type.OBJECT || other.getSort() != Type.OBJECT) {
      return one.getSort() == Type.ARRAY
          && other.getSort() == Type.ARRAY
          && overlap(StaticTypes.component(one), StaticTypes.component(other));
    }
    ClassInfo first = hierarchy.classOf(one);
    ClassInfo second = hierarchy.classOf(other);
    if (first == null
        || second == null
        || hierarchy.isSubtype(first, second.name())
        || hierarchy.isSubtype(second, first.name())) {
      return true;
    }
    // LinkedList is the one class of the JDK that joins two kinds of container.
    ClassInfo linked = context.program().find("java/util/LinkedList");
    Predicate<ClassInfo> isBoth =
        type -> hierarchy.isSubtype(type, first.name()) && hierarchy.isSubtype(type, second.name());
    return (first.isInterface() || second.isInterface())
        && ((linked != null && isBoth.test(linked))
            || (inProject && context.overrides().inputSubtypes(first).stream().anyMatch(isBoth)));
  }

  /**
   * The static state in which class-path code may keep an object of this type, wrapped in one of
   * the JDK's. Its own hand-overs are not followed, so all objects of one kind share it.
   */
  ValueSource.@Nullable StaticState classPathState(Type type) {
    boolean primitives =
        type.getSort() == Type.ARRAY && StaticTypes.component(type).getSort() < Type.ARRAY;
    String kind =
        isStream(type) || is(type, "java/util/Scanner") || is(type, "java/util/Formatter")
            ? "streams"
            : primitives || is(type, "java/nio/Buffer")
                ? "buffers"
                : isContainer(type)
                        || type.getSort() == Type.ARRAY
                        || is(type, "java/util/Comparator")
                    ? "containers"
                    : null;
    return kind == null ? null : new ValueSource.StaticState(kind + " on the class path");
  }
}
