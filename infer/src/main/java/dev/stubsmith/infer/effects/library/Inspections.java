package dev.stubsmith.infer.effects.library;

import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.objectweb.asm.Type;

/**
 * Which of {@code hashCode}, {@code equals}, {@code compareTo} and {@code toString} a library
 * method calls on an argument and its elements. A method that is not listed may call them all.
 */
final class Inspections {
  private static final int LOOK_UP = Uses.HASH | Uses.COMPARE;

  /** Classes whose methods inspect nothing, unless their name says so. */
  private static final Pattern CARRIERS =
      Pattern.compile(
          "java/lang/(Object|System|Class|Enum|Thread|\\w*ThreadLocal|Iterable|Runnable|AutoCloseable|Number|ref/.*|reflect/.*)"
              + "|java/io/Closeable|java/util/(Objects|Arrays|Optional|Enumeration|Spliterators?|EventObject|Map\\$Entry|AbstractMap\\$.*"
              + "|concurrent/(atomic/.*|locks/.*|\\w*Future\\w*|Callable|CompletionStage|Executors))");

  private static final Pattern PRINTING = Pattern.compile("toString|deepToString|toIdentityString");
  private static final Pattern HASHING = Pattern.compile("hashCode|hash|deepHashCode");
  private static final Pattern COMPARING =
      Pattern.compile(
          "equals|deepEquals|compare|compareTo|mismatch|sort|parallelSort|binarySearch|min|max|frequency|search");
  private static final Pattern SEARCHING =
      Pattern.compile(
          "contains\\w*|\\w*[iI]ndexOf\\w*|remove(All|Element|\\w+Occurrence)|retainAll|add\\w*Absent");

  /** Methods of any collection or map, or of {@code Collections}, that look nothing up. */
  private static final Pattern TRAVERSING =
      Pattern.compile(
          "size|isEmpty|\\w*[iI]terator|hasNext|next|hasPrevious|previous|\\w+Index|keySet|values|entrySet|keys|elements"
              + "|\\w*[sS]tream|forEach\\w*|toArray|peek\\w*|entry|unmodifiable\\w+|synchronized\\w+|empty\\w+|singleton\\w*"
              + "|nCopies|reverse\\w*|swap|shuffle|rotate|fill|enumeration|list|comparator");

  private static final Pattern INSPECTING_STAGE =
      Pattern.compile(
          "distinct|sorted|min|max|minBy|maxBy|to\\w*(Set|Map|Collection)|grouping\\w+");

  private final LibraryTypes types;

  Inspections(LibraryTypes types) {
    this.types = types;
  }

  /** A mask of {@link Uses}. The type is that of the receiver, or else the method's class. */
  int of(MethodInfo method, Type type, int argument) {
    String name = method.name();
    String owner = method.owner().name();
    if (PRINTING.matcher(name).matches()) {
      return Uses.PRINT;
    } else if (HASHING.matcher(name).matches()) {
      return Uses.HASH;
    } else if (COMPARING.matcher(name).matches()) {
      // Only a container's equals calls methods of its argument; the graph adds that where it meets
      // one.
      return name.equals("equals")
              && argument > 0
              && !types.isContainer(type)
              && !types.isAny(type, CallbackGraph.COMPARED)
              && !owner.equals("java/util/Arrays")
          ? 0
          : Uses.COMPARE;
    } else if (CARRIERS.matcher(owner).matches()) {
      return 0;
    } else if (types.isStream(type)
        || types.is(type, "java/lang/CharSequence")
        || types.is(type, "java/lang/Throwable")
        || LibraryTypes.isLogging(owner)) {
      return argument > 0
              || method.isStatic()
              || name.equals("printStackTrace")
              || name.equals("getLocalizedMessage")
          ? Uses.PRINT | (LibraryTypes.isLogging(owner) ? Uses.CAUSES : 0)
          : 0;
    } else if (owner.startsWith("java/util/function/") || owner.equals("java/util/Comparator")) {
      return name.equals("isEqual") ? Uses.COMPARE : 0;
    }
    if (types.isContainer(type) || owner.equals("java/util/Collections")) {
      return inContainer(method, type, argument);
    }
    boolean takesObjects =
        Arrays.stream(Type.getArgumentTypes(method.descriptor()))
            .map(
                parameter ->
                    parameter.getSort() == Type.ARRAY ? parameter.getElementType() : parameter)
            .anyMatch(
                parameter ->
                    parameter.equals(CallbackGraph.OBJECT)
                        || types.isContainer(parameter)
                        || types.isAny(
                            parameter, List.of("java/lang/CharSequence", "java/lang/Throwable")));
    // Any other object that it is given may be printed in a message, or used as a key.
    return takesObjects || argument > 0 || method.isStatic() ? Uses.INSPECT : 0;
  }

  private int inContainer(MethodInfo method, Type type, int argument) {
    String name = method.name();
    if (TRAVERSING.matcher(name).matches()
        || (name.equals("clear") && !types.is(type, "java/util/NavigableSet"))) {
      return 0;
    }
    boolean byValue =
        name.equals("remove") && method.descriptor().startsWith("(Ljava/lang/Object;");
    if (types.isAny(type, List.of("java/util/List", "java/util/Deque", "java/util/ListIterator"))) {
      // The other collection of removeAll and its kin may be a set.
      return byValue || SEARCHING.matcher(name).matches()
          ? (name.endsWith("All") ? LOOK_UP : Uses.COMPARE | (argument == 0 ? Uses.KEYS_ONLY : 0))
          : 0;
    }
    List<Type> arguments = method.argumentTypes();
    boolean keyed =
        method.isVirtual()
            && arguments.size() > 1
            && arguments.get(1).getInternalName().equals(Hierarchy.OBJECT);
    if (!keyed) {
      // Set.of and Map.of name a duplicate in their exception.
      return name.startsWith("of") ? Uses.INSPECT : LOOK_UP;
    }
    // Hash codes are stored, so those of the elements are not asked for again.
    boolean values =
        name.contains("Value")
            || name.equals("contains")
            || (arguments.size() > 2 && name.matches("remove|replace"));
    return argument == 1
        ? LOOK_UP
        : values ? Uses.COMPARE : argument == 0 ? Uses.COMPARE | Uses.KEYS_ONLY : 0;
  }

  /** What a stage of a stream, or a collector, does to the elements when the stream is run. */
  static int ofStage(String name) {
    return name.equals("joining")
        ? Uses.PRINT
        : !INSPECTING_STAGE.matcher(name).matches()
            ? 0
            : name.endsWith("Map") ? Uses.INSPECT : LOOK_UP;
  }
}
