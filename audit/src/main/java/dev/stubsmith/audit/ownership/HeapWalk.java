package dev.stubsmith.audit.ownership;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Collections;
import java.util.ConcurrentModificationException;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reachability in the running program's heap, by reflection. It runs no code of that program. */
final class HeapWalk {
  private static final int MAX_OBJECTS = 10_000;

  private HeapWalk() {}

  /**
   * Whether the target can be reached from the roots; empty if the search had to leave something
   * out.
   */
  @SuppressWarnings("ReferenceEquality") // An object's own equals is code under audit.
  static Optional<Boolean> reaches(Stream<Object> roots, Object target) {
    Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    Deque<Object> pending = new ArrayDeque<>(roots.toList());
    boolean complete = true;
    while (!pending.isEmpty() && seen.size() < MAX_OBJECTS) {
      Object next = pending.remove();
      if (next == target) {
        return Optional.of(true);
      }
      if (seen.add(next)) {
        complete &= !isOpaque(next);
        Stream.concat(elements(next), values(next.getClass(), next)).forEach(pending::add);
      }
    }
    return complete && pending.isEmpty() ? Optional.of(false) : Optional.empty();
  }

  /** The values of the static fields of the class, and of the classes around it. */
  static Stream<Object> statics(Class<?> type) {
    return Stream.<Class<?>>iterate(type, Objects::nonNull, Class::getEnclosingClass)
        .flatMap(each -> values(each, null));
  }

  /** What an array or one of the JDK's own containers holds. */
  static Stream<Object> elements(Object container) {
    Stream<?> all = Stream.empty();
    try {
      if (container instanceof Object[] array) {
        all = Stream.of(array);
      } else if (isPlain(container) && container instanceof Collection<?> collection) {
        all = Stream.of(collection.toArray());
      } else if (isPlain(container) && container instanceof Map<?, ?> map) {
        all = Stream.of(map.values().toArray());
      } else if (container instanceof AtomicReference<?> reference) {
        all = Stream.ofNullable(reference.get());
      }
    } catch (ConcurrentModificationException changing) {
      return Stream.empty();
    }
    return all.filter(Objects::nonNull).map(Object.class::cast);
  }

  static Stream<Object> field(Class<?> type, Object holder, String name) {
    return fields(type)
        .filter(field -> field.getName().equals(name))
        .limit(1)
        .flatMap(field -> read(field, holder));
  }

  private static Stream<Object> values(Class<?> type, @Nullable Object holder) {
    return fields(type)
        .filter(
            field ->
                Modifier.isStatic(field.getModifiers()) == (holder == null)
                    && !field.getType().isPrimitive())
        .flatMap(field -> read(field, holder));
  }

  private static Stream<Field> fields(Class<?> type) {
    return Stream.<Class<?>>iterate(type, Objects::nonNull, Class::getSuperclass)
        .flatMap(each -> Stream.of(each.getDeclaredFields()));
  }

  private static Stream<Object> read(Field field, @Nullable Object holder) {
    try {
      return field.trySetAccessible() ? Stream.ofNullable(field.get(holder)) : Stream.empty();
    } catch (IllegalAccessException e) {
      throw new LinkageError("cannot read " + field, e);
    }
  }

  private static boolean isPlain(Object value) {
    return value.getClass().getName().matches("java\\.util\\.(concurrent\\.)?\\w+");
  }

  /** Whether the object may refer to others through fields that cannot be read. */
  private static boolean isOpaque(Object value) {
    return !(value instanceof String
            || value instanceof Number
            || value instanceof Enum
            || (isPlain(value) && value instanceof Collection))
        && fields(value.getClass())
            .anyMatch(
                field ->
                    !Modifier.isStatic(field.getModifiers())
                        && !field.getType().isPrimitive()
                        && !field.trySetAccessible());
  }
}
