package dev.stubsmith.checker.wpi;

import dev.stubsmith.common.InputException;
import java.io.Closeable;
import java.io.IOException;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.checkerframework.framework.qual.DefaultQualifierInHierarchy;
import org.checkerframework.framework.qual.InvisibleQualifier;
import org.checkerframework.framework.qual.PolymorphicQualifier;
import org.checkerframework.framework.qual.SubtypeOf;

/**
 * The type qualifier hierarchies, read by reflection from meta-annotations such as
 * {@code @SubtypeOf}. It covers a user's own checker too.
 */
final class QualifierHierarchies implements Closeable {
  private final URLClassLoader loader;
  private final Map<String, Optional<Class<?>>> types = new HashMap<>();

  QualifierHierarchies(List<Path> classPath) {
    URL[] urls = classPath.stream().map(QualifierHierarchies::toUrl).toArray(URL[]::new);
    loader = new URLClassLoader(urls, QualifierHierarchies.class.getClassLoader());
  }

  /** Whether this is what an unannotated type has. */
  boolean isDefault(String qualifier) {
    return has(qualifier, DefaultQualifierInHierarchy.class);
  }

  /** Whether the checker keeps it for itself. */
  boolean isInvisible(String qualifier) {
    return has(qualifier, InvisibleQualifier.class);
  }

  /** Whether every value has this qualifier. */
  boolean isTop(String qualifier) {
    return top(qualifier).filter(top -> top.getName().equals(qualifier)).isPresent();
  }

  /** The top of the qualifier's hierarchy; empty for an alias or a declaration annotation. */
  Optional<Class<?>> top(String qualifier) {
    return load(qualifier).flatMap(QualifierHierarchies::top);
  }

  private static Optional<Class<?>> top(Class<?> type) {
    PolymorphicQualifier polymorphic = type.getAnnotation(PolymorphicQualifier.class);
    if (polymorphic != null) {
      return top(polymorphic.value());
    }
    SubtypeOf above = type.getAnnotation(SubtypeOf.class);
    if (above == null) {
      return Optional.empty();
    }
    return above.value().length == 0 ? Optional.of(type) : top(above.value()[0]);
  }

  private boolean has(
      String qualifier, Class<? extends java.lang.annotation.Annotation> metaAnnotation) {
    return load(qualifier).filter(type -> type.isAnnotationPresent(metaAnnotation)).isPresent();
  }

  private Optional<Class<?>> load(String name) {
    return types.computeIfAbsent(
        name,
        unused -> {
          try {
            return Optional.of(Class.forName(name, false, loader));
          } catch (ClassNotFoundException | LinkageError absent) {
            return Optional.empty();
          }
        });
  }

  private static URL toUrl(Path entry) {
    try {
      return entry.toUri().toURL();
    } catch (MalformedURLException e) {
      throw InputException.cannot("read", entry, e);
    }
  }

  @Override
  public void close() throws IOException {
    loader.close();
  }
}
