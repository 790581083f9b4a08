package dev.stubsmith.infer.nullness.purity;

import dev.stubsmith.infer.nullness.flow.MethodNullness;
import dev.stubsmith.infer.nullness.model.NullSlot;
import dev.stubsmith.infer.nullness.model.SlotQualifiers;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The parts of the JDK whose results, where they write nothing, depend only on the heap and on
 * their arguments' values. The annotated JDK's {@code @Pure} is not enough: it is also on methods
 * that ask the file system or the garbage collector.
 */
final class DeterministicJdk {
  private static final Set<String> VALUES =
      Set.of(
          "String",
          "StringBuilder",
          "Boolean",
          "Byte",
          "Character",
          "Short",
          "Integer",
          "Long",
          "Float",
          "Double",
          "Math",
          "StrictMath",
          "Enum");
  private static final Set<String> QUERIES =
      Set.of("CharSequence", "Comparable", "Iterable", "Number", "Object", "Class");
  private static final List<String> CONTAINERS =
      List.of(
          "java/util/Collection",
          "java/util/Map",
          "java/util/Map$Entry",
          "java/util/Iterator",
          "java/util/Optional",
          "java/util/Objects",
          "java/util/BitSet");
  private static final Set<String> UNSTABLE =
      Set.of("identityHashCode", "nanoTime", "currentTimeMillis", "random", "now", "randomUUID");

  /** Results that are old objects, though their types are no type variables. */
  private static final Set<String> OLD_RESULTS =
      Set.of("getClass", "name", "getProperty", "getSuperclass", "getComponentType");

  private DeterministicJdk() {}

  /** What a JDK method's result depends on; null if it is not listed here. */
  static @Nullable DeterminismSummary summaryOf(MethodInfo method, Hierarchy hierarchy) {
    ClassInfo owner = method.owner();
    if (!owner.origin().isJdk()
        || isUnstable(method)
        || method.descriptor().contains("Ljava/util/function/")
        || method.descriptor().contains("Ljava/util/Comparator;")) {
      return null;
    }
    if (owner.packageName().equals("java/lang")) {
      String name = owner.name().substring("java/lang/".length());
      String parameters = method.descriptor().substring(0, method.descriptor().indexOf(')'));
      // Other methods that take an Object print it.
      if (parameters.contains("Ljava/lang/Object;")
          && !Set.of("equals", "compareTo", "isInstance", "cast").contains(method.name())) {
        return null;
      }
      boolean plain =
          VALUES.contains(name)
              && !name.equals("StringBuilder")
              && !parameters.contains("[")
              && !parameters.contains("CharSequence")
              && !method.name().startsWith("to")
              && !method.name().startsWith("get");
      return plain
          ? DeterminismSummary.CONSTANT
          : VALUES.contains(name) || QUERIES.contains(name)
              ? DeterminismSummary.READS_CONTAINERS
              : null;
    }
    boolean container =
        owner.packageName().startsWith("java/util")
            && !isWeak(owner.name())
            && !owner.name().endsWith("/DelayQueue")
            && !owner.name().endsWith("/Scanner")
            && CONTAINERS.stream().anyMatch(type -> hierarchy.isSubtype(owner, type));
    return container ? DeterminismSummary.READS_CONTAINERS : null;
  }

  /** Whether the garbage collector takes things out of an object of this class. */
  static boolean isWeak(String className) {
    return className.equals("java/util/WeakHashMap") || className.startsWith("java/lang/ref/");
  }

  /** Whether the method is known to give different results. */
  static boolean isUnstable(MethodInfo method) {
    return method.owner().origin().isJdk() && UNSTABLE.contains(method.name());
  }

  /** Whether a listed method may return a new object, equal to the last but not the same. */
  static boolean mayAllocate(MethodInfo method) {
    return MethodNullness.isReference(method.returnType())
        && !OLD_RESULTS.contains(method.name())
        && !SlotQualifiers.isTypeVariable(NullSlot.MethodSlot.resultOf(method));
  }
}
