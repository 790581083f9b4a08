package dev.stubsmith.rewrite.place;

import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.claim.Target;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.lang.model.element.AnnotationMirror;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.ArrayType;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.TypeMirror;

/**
 * The annotations on a member that only share a simple name with a checker's, such as Bean
 * Validation's {@code @Positive}. They neither stand for a checker's nor conflict with it.
 */
final class ForeignAnnotations {
  /** Checkers read these from many packages. */
  private static final Pattern NULLNESS =
      Pattern.compile("Nullable|NonNull|Nonnull|NotNull|CheckForNull");

  private ForeignAnnotations() {}

  /** The simple names that stand for nothing else at a place, where {@code wanted} is to go. */
  static Set<String> namesAt(Element member, Target target, Annotation wanted) {
    Map<String, Boolean> foreign = new HashMap<>();
    annotationsAt(member, target)
        .map(mirror -> (TypeElement) mirror.getAnnotationType().asElement())
        .forEach(
            type -> {
              String name = type.getQualifiedName().toString();
              boolean read =
                  name.equals(wanted.type())
                      || name.startsWith("org.checkerframework.")
                      || name.startsWith("dev.stubsmith.qual.")
                      || NULLNESS.matcher(type.getSimpleName()).matches();
              foreign.merge(type.getSimpleName().toString(), !read, Boolean::logicalAnd);
            });
    foreign.values().removeIf(isForeign -> !isForeign);
    return foreign.keySet();
  }

  private static Stream<AnnotationMirror> annotationsAt(Element member, Target target) {
    Element element = member;
    if (member instanceof ExecutableElement method
        && target.parameter() >= 1
        && target.parameter() <= method.getParameters().size()) {
      element = method.getParameters().get(target.parameter() - 1);
    }
    TypeMirror type =
        element instanceof ExecutableElement method ? method.getReturnType() : element.asType();
    return Stream.concat(element.getAnnotationMirrors().stream(), annotationsIn(type));
  }

  private static Stream<AnnotationMirror> annotationsIn(TypeMirror type) {
    List<? extends TypeMirror> parts =
        type instanceof ArrayType array
            ? List.of(array.getComponentType())
            : type instanceof DeclaredType declared ? declared.getTypeArguments() : List.of();
    return Stream.concat(
        type.getAnnotationMirrors().stream(),
        parts.stream().flatMap(ForeignAnnotations::annotationsIn));
  }
}
