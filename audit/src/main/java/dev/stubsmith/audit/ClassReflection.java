package dev.stubsmith.audit;

import java.lang.reflect.Field;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Reflection on the classes under audit. */
final class ClassReflection {
  private static final ClassValue<Set<String>> SUPERTYPES =
      new ClassValue<>() {
        @Override
        protected Set<String> computeValue(Class<?> type) {
          Set<String> names = new HashSet<>(List.of(dotted(type.getName()), "java.lang.Object"));
          Stream.concat(Stream.ofNullable(type.getSuperclass()), Stream.of(type.getInterfaces()))
              .forEach(parent -> names.addAll(get(parent)));
          return names;
        }
      };

  private ClassReflection() {}

  /** One spelling for canonical, binary and internal names. */
  static String dotted(String name) {
    return name.replace('$', '.').replace('/', '.');
  }

  /** The code under audit runs on the class path, so only the JDK's modules have names. */
  static boolean isJdk(Class<?> type) {
    return type.getModule().isNamed();
  }

  static boolean isSubtype(Class<?> type, String dottedName) {
    return SUPERTYPES.get(type).contains(dottedName);
  }

  /** Loads a class without initialising it. */
  static Class<?> load(String name, ClassLoader loader) {
    try {
      return Class.forName(name.replace('/', '.'), false, loader);
    } catch (ClassNotFoundException e) {
      throw new LinkageError("cannot load " + name, e);
    }
  }

  /** The field that the class declares or inherits. */
  static Optional<Field> field(Class<?> type, String name) {
    return Stream.<Class<?>>iterate(type, Objects::nonNull, Class::getSuperclass)
        .flatMap(c -> Stream.of(c.getDeclaredFields()))
        .filter(field -> field.getName().equals(name))
        .findFirst();
  }
}
