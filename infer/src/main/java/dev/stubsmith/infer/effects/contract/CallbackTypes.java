package dev.stubsmith.infer.effects.contract;

import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;

/** A recogniser of functional interfaces. Thread-safe. */
public final class CallbackTypes {
  /** These have one abstract method, but are implemented by data. */
  private static final Set<String> DATA =
      Set.of(
          "java/lang/Iterable",
          "java/lang/Comparable",
          "java/lang/AutoCloseable",
          "java/io/Closeable");

  private final Hierarchy hierarchy;
  private final Map<ClassInfo, Optional<MethodInfo>> methods = new ConcurrentHashMap<>();

  public CallbackTypes(Hierarchy hierarchy) {
    this.hierarchy = hierarchy;
  }

  /** The one abstract method of a functional interface; null for any other type. */
  public @Nullable MethodInfo methodOf(@Nullable ClassInfo type) {
    return type == null || !type.isInterface()
        ? null
        : methods.computeIfAbsent(type, this::find).orElse(null);
  }

  private Optional<MethodInfo> find(ClassInfo type) {
    List<MethodInfo> found = new ArrayList<>();
    for (ClassInfo parent : hierarchy.supertypes(type)) {
      for (MethodInfo method : parent.methods()) {
        if (method.isAbstract()
            && method.equals(hierarchy.select(type, method))
            && !isObjects(type, method)) {
          found.add(method);
        }
      }
    }
    boolean one =
        !found.isEmpty()
            && found.stream()
                .allMatch(
                    method ->
                        method.name().equals(found.get(0).name())
                            && (method.equals(found.get(0))
                                || !method.owner().equals(found.get(0).owner())));
    return one && !DATA.contains(found.get(0).owner().name())
        ? Optional.of(found.get(0))
        : Optional.empty();
  }

  /** An interface may restate a method of Object, as Comparator does with equals. */
  private boolean isObjects(ClassInfo type, MethodInfo method) {
    return hierarchy.supertypes(type).stream()
        .filter(parent -> !parent.isInterface())
        .flatMap(object -> Stream.ofNullable(object.method(method.name(), method.descriptor())))
        .anyMatch(inObject -> inObject.has(Opcodes.ACC_PUBLIC));
  }
}
