package dev.stubsmith.checker.promise;

import java.util.List;
import javax.lang.model.element.AnnotationValue;

/** Reads an annotation element of type {@code String} or {@code String[]}. */
public final class AnnotationStrings {
  private AnnotationStrings() {}

  public static List<String> of(AnnotationValue value) {
    if (value.getValue() instanceof List<?> values) {
      return values.stream().flatMap(each -> of((AnnotationValue) each).stream()).toList();
    }
    return List.of(String.valueOf(value.getValue()));
  }
}
