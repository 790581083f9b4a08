package dev.stubsmith.checker.resourceleak;

import dev.stubsmith.checker.promise.AnnotationStrings;
import dev.stubsmith.stubs.semantics.KnownAnnotation;
import java.util.List;
import java.util.stream.Stream;
import javax.lang.model.element.AnnotationMirror;
import javax.lang.model.element.Element;
import org.checkerframework.framework.type.AnnotatedTypeFactory;
import org.checkerframework.javacutil.AnnotationUtils;
import org.jspecify.annotations.Nullable;

/**
 * Reads Stubsmith's annotations by name, since a class file may carry them when they are not on the
 * class path.
 */
final class OwnershipAnnotations {
  private OwnershipAnnotations() {}

  static @Nullable AnnotationMirror on(
      AnnotatedTypeFactory factory, @Nullable Element element, KnownAnnotation annotation) {
    return element == null
        ? null
        : AnnotationUtils.getAnnotationByName(
            factory.getDeclAnnotations(element), annotation.type());
  }

  /** The values of an element, as text; none if the annotation or the element is absent. */
  static List<String> texts(@Nullable AnnotationMirror annotation, String element) {
    return Stream.ofNullable(annotation)
        .flatMap(present -> present.getElementValues().entrySet().stream())
        .filter(entry -> entry.getKey().getSimpleName().contentEquals(element))
        .flatMap(entry -> AnnotationStrings.of(entry.getValue()).stream())
        .toList();
  }
}
