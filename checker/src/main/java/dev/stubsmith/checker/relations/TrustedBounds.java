package dev.stubsmith.checker.relations;

import dev.stubsmith.linear.index.Relation;
import dev.stubsmith.linear.index.RelationParser;
import dev.stubsmith.stubs.semantics.KnownAnnotation;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import javax.lang.model.element.AnnotationMirror;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.VariableElement;
import org.checkerframework.framework.type.AnnotatedTypeFactory;
import org.checkerframework.javacutil.AnnotationUtils;
import org.jspecify.annotations.Nullable;

/** Reads {@code @RequiresBounds}, {@code @EnsuresBounds} and {@code @InvariantBounds}. */
record TrustedBounds(AnnotatedTypeFactory factory) {
  List<Relation> onEntry(ExecutableElement method) {
    return read(method, KnownAnnotation.REQUIRES_BOUNDS, "value", Set.of());
  }

  /** What holds after every return, or else after those with one result. */
  List<Relation> onReturn(ExecutableElement method, @Nullable Boolean result) {
    return read(
        method,
        KnownAnnotation.ENSURES_BOUNDS,
        result == null ? "value" : result ? "ifTrue" : "ifFalse",
        Set.of(RelationParser.RESULT));
  }

  List<Relation> ofField(VariableElement field) {
    String name = field.getSimpleName().toString();
    return read(field, KnownAnnotation.INVARIANT_BOUNDS, "value", Set.of(name, "this." + name));
  }

  List<Relation> ofElements(VariableElement field) {
    return read(
        field, KnownAnnotation.INVARIANT_BOUNDS, "elements", Set.of(RelationParser.ELEMENT));
  }

  /** A malformed inequality says nothing. */
  private List<Relation> read(
      Element declaration, KnownAnnotation type, String element, Set<String> subjects) {
    AnnotationMirror annotation =
        AnnotationUtils.getAnnotationByName(factory.getDeclAnnotations(declaration), type.type());
    List<Relation> relations = new ArrayList<>();
    for (String text :
        annotation == null ? List.<String>of() : DeclaredIndexTypes.texts(annotation, element)) {
      relations.addAll(Objects.requireNonNullElse(RelationParser.parse(text, subjects), List.of()));
    }
    return relations;
  }
}
