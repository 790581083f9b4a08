package dev.stubsmith.stubs.model;

import java.lang.annotation.ElementType;
import java.lang.annotation.Target;
import java.util.EnumSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** A lookup of annotation types by name, which gives their {@code @Target}s. */
@FunctionalInterface
public interface AnnotationTypes {
  /** The targets of the annotation with this canonical name; empty if no such type is known. */
  Optional<Set<ElementType>> targets(String name);

  default boolean exists(String name) {
    return targets(name).isPresent();
  }

  /** Whether the annotation belongs to a type, rather than to the declaration that it precedes. */
  default boolean isTypeAnnotation(String name) {
    return mayAnnotateTypes(name) && !targets(name).orElseThrow().contains(ElementType.METHOD);
  }

  /** Also true of a declaration annotation that doubles as a type's, as {@code @MustCallAlias}. */
  default boolean mayAnnotateTypes(String name) {
    return targets(name).filter(targets -> targets.contains(ElementType.TYPE_USE)).isPresent();
  }

  /** Asks {@code other} about what this does not know. */
  default AnnotationTypes or(AnnotationTypes other) {
    return name -> targets(name).or(() -> other.targets(name));
  }

  /** Whether {@link #bundled()} knows all annotations of this name's package. */
  static boolean isInBundledPackage(String name) {
    return (name.startsWith("org.checkerframework.") && name.contains(".qual."))
        || name.startsWith("dev.stubsmith.qual.")
        || name.startsWith("java.lang.");
  }

  /** The annotations of the Checker Framework, of Stubsmith and of {@code java.lang}. */
  static AnnotationTypes bundled() {
    Map<String, Optional<Set<ElementType>>> known = new ConcurrentHashMap<>();
    return name ->
        isInBundledPackage(name)
            ? known.computeIfAbsent(name, AnnotationTypes::load)
            : Optional.empty();
  }

  private static Optional<Set<ElementType>> load(String name) {
    Class<?> type;
    try {
      type = Class.forName(name, false, AnnotationTypes.class.getClassLoader());
    } catch (ClassNotFoundException | NoClassDefFoundError notTopLevel) {
      int dot = name.lastIndexOf('.');
      boolean mayBeNested = Character.isUpperCase(name.charAt(name.lastIndexOf('.', dot - 1) + 1));
      return mayBeNested
          ? load(name.substring(0, dot) + "$" + name.substring(dot + 1))
          : Optional.empty();
    }
    if (!type.isAnnotation()) {
      return Optional.empty();
    }
    Target target = type.getAnnotation(Target.class);
    return Optional.of(target == null ? declarationTargets() : Set.of(target.value()));
  }

  /** Where an annotation without {@code @Target} may stand. */
  static Set<ElementType> declarationTargets() {
    return EnumSet.complementOf(EnumSet.of(ElementType.TYPE_USE));
  }
}
