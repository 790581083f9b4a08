package dev.stubsmith.stubs.semantics;

import dev.stubsmith.stubs.claim.Annotation;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What an annotation is about, which decides the checkers that read it. */
public enum AnnotationTopic {
  EXITS(null),
  EFFECTS(null, "dataflow"),
  NULLNESS("nullness", "checker.nullness", "checker.initialization"),
  BOUNDS("index", "checker.index", "common.value"),
  OWNERSHIP("resourceleak", "checker.mustcall", "checker.calledmethods"),
  OTHER(null);

  private final @Nullable String checker;

  @SuppressWarnings("ImmutableEnumChecker") // The list is unmodifiable.
  private final List<String> packages;

  AnnotationTopic(@Nullable String checker, String... packages) {
    this.checker = checker;
    this.packages = Stream.of(packages).map(name -> "org.checkerframework." + name + ".").toList();
  }

  /** The topic of a registered annotation, or else of the type system whose package it is in. */
  public static AnnotationTopic of(Annotation annotation) {
    KnownAnnotation known = KnownAnnotation.of(annotation);
    if (known != KnownAnnotation.OTHER) {
      return known.topic();
    }
    for (AnnotationTopic topic : values()) {
      for (String prefix : topic.packages) {
        if (annotation.type().startsWith(prefix)) {
          return topic;
        }
      }
    }
    return OTHER;
  }

  /** Whether the checker with this short name, such as {@code nullness}, reads such annotations. */
  public boolean isReadBy(String checkerName) {
    return checker == null || checker.equals(checkerName);
  }
}
