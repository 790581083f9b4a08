package dev.stubsmith.audit.ownership;

import com.google.common.collect.MapMaker;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * A record of which disposers have been called on which objects, and of what each owner has
 * promised to dispose of. Only the calls of instrumented methods show in it.
 */
public final class DisposalLog {
  /** What must have been disposed of once an owner has been, and whom to tell whether it was. */
  private record PendingCheck(Function<Object, List<Object>> owned, Consumer<Boolean> verdict) {}

  private final Set<String> names = new HashSet<>(Set.of("close"));
  private final Map<String, List<String>> obligations = new HashMap<>();
  private final Set<String> watched = ConcurrentHashMap.newKeySet();
  private final Map<Object, Set<String>> called = new MapMaker().weakKeys().makeMap();
  private final Map<Object, List<PendingCheck>> promises = new MapMaker().weakKeys().makeMap();

  /** Learns the names of disposers from a fact. All facts come before any class is instrumented. */
  public void learn(String className, String annotation, Map<String, List<String>> values) {
    if (annotation.equals("InheritableMustCall") || annotation.equals("MustCallOneOf")) {
      obligations.put(className, values.getOrDefault("value", List.of()));
      names.addAll(values.getOrDefault("value", List.of()));
    }
    values.getOrDefault("methods", List.of()).forEach(name -> names.addAll(alternatives(name)));
  }

  /** Whether the method has to report its calls. If so, it counts as watched from now on. */
  public boolean watches(String className, String method) {
    if (names.contains(method)) {
      watched.add(className + "#" + method);
    }
    return names.contains(method);
  }

  public boolean isDisposer(String method) {
    return names.contains(method);
  }

  /** A watched method starts. */
  public void enter(Object receiver, String method) {
    if (names.contains(method)) {
      called.computeIfAbsent(receiver, key -> ConcurrentHashMap.newKeySet()).add(method);
    }
  }

  /** The outermost watched method of that name on the object returns. */
  public void returned(Object receiver, String method) {
    for (PendingCheck promise :
        disposers(receiver).contains(method)
            ? promises.getOrDefault(receiver, List.of())
            : List.<PendingCheck>of()) {
      all(promise.owned().apply(receiver), this::isDisposed).ifPresent(promise.verdict());
    }
  }

  /** The function must not hold on to the owner, which could then never be collected. */
  void promise(Object owner, Function<Object, List<Object>> owned, Consumer<Boolean> verdict) {
    promises
        .computeIfAbsent(owner, key -> new CopyOnWriteArrayList<>())
        .add(new PendingCheck(owned, verdict));
  }

  Optional<Boolean> isDisposed(Object object) {
    return wasCalled(object, String.join("|", disposers(object)));
  }

  /**
   * Whether a method of that name, or of one of those names, was called; empty if that would not
   * show.
   */
  Optional<Boolean> wasCalled(Object object, String name) {
    if (!Collections.disjoint(called.getOrDefault(object, Set.of()), alternatives(name))) {
      return Optional.of(true);
    }
    boolean shows =
        alternatives(name).stream()
            .allMatch(
                method ->
                    supertypes(object)
                        .anyMatch(type -> watched.contains(type.getName() + "#" + method)));
    return shows ? Optional.of(false) : Optional.empty();
  }

  /** False if the test fails for any, and else empty unless it is known for some. */
  static <T> Optional<Boolean> all(List<T> values, Function<T, Optional<Boolean>> test) {
    return values.stream().flatMap(value -> test.apply(value).stream()).reduce(Boolean::logicalAnd);
  }

  private List<String> disposers(Object object) {
    return supertypes(object)
        .map(type -> obligations.get(type.getName()))
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(List.of("close"));
  }

  private static Stream<Class<?>> supertypes(Object object) {
    return Stream.<Class<?>>iterate(object.getClass(), Objects::nonNull, Class::getSuperclass);
  }

  private static List<String> alternatives(String name) {
    return List.of(name.split("\\|", -1));
  }
}
