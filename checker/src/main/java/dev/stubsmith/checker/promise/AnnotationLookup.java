package dev.stubsmith.checker.promise;

import dev.stubsmith.stubs.semantics.KnownAnnotation;
import dev.stubsmith.stubs.semantics.WriteEntry;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.lang.model.element.AnnotationMirror;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import org.checkerframework.dataflow.qual.Pure;
import org.checkerframework.dataflow.qual.SideEffectFree;
import org.checkerframework.framework.type.AnnotatedTypeFactory;
import org.checkerframework.javacutil.AnnotationUtils;
import org.checkerframework.javacutil.ElementUtils;

/** Looks up Stubsmith's annotations in source, class files and stubs, for one file's check. */
final class AnnotationLookup {
  // Matched by name: a class file may carry them when they are not on the class path.
  private static final String WRITES_FIELDS = KnownAnnotation.WRITES_FIELDS.type();
  private static final String THROWS_EXCEPTION = KnownAnnotation.THROWS_EXCEPTION.type();

  private final AnnotatedTypeFactory factory;

  private final JavacEntryRules rules;
  private final SourceFacts source;
  private final Map<ExecutableElement, List<ExecutableElement>> lineages = new HashMap<>();

  AnnotationLookup(AnnotatedTypeFactory factory, JavacEntryRules rules, SourceFacts source) {
    this.factory = factory;
    this.source = source;

    this.rules = rules;
  }

  /** Whether the method or one that it overrides has either annotation. */
  boolean any(ExecutableElement method) {
    return throwsException(method)
        || declarersOfLists(method).stream()
            .anyMatch(declarer -> !writesFields(declarer).isEmpty());
  }

  boolean throwsException(ExecutableElement method) {
    return inherits(method, THROWS_EXCEPTION);
  }

  boolean neverReturns(ExecutableElement method) {
    return throwsException(method) || inherits(method, KnownAnnotation.TERMINATES_EXECUTION.type());
  }

  /** The bound from the method's own lists and those that it inherits, if there are any. */
  Optional<CallWriteBound> bound(ExecutableElement method) {
    List<List<WriteEntry<TypeElement, VariableElement>>> lists = new ArrayList<>();
    for (ExecutableElement declarer : declarersOfLists(method)) {
      for (AnnotationMirror annotation : writesFields(declarer)) {
        lists.add(entries(annotation, declarer));
      }
    }
    return lists.isEmpty() ? Optional.empty() : Optional.of(new CallWriteBound(lists, rules));
  }

  /** The method's own {@code @WritesFields}: the source and a stub can each give it one. */
  List<AnnotationMirror> writesFields(ExecutableElement method) {
    return factory.getDeclAnnotations(method).stream()
        .filter(annotation -> AnnotationUtils.areSameByName(annotation, WRITES_FIELDS))
        .toList();
  }

  /**
   * A list on a JDK method that has a stock bound says what its callbacks write. That depends on
   * how the method is called, so the JDK's overriders do not inherit it.
   */
  private List<ExecutableElement> declarersOfLists(ExecutableElement method) {
    return hasStockBound(method) && rules.isInJdk(JavacEntryRules.owner(method))
        ? List.of(method)
        : lineage(method);
  }

  /** Whether the stock checker keeps refinements across a call of the method. */
  boolean hasStockBound(ExecutableElement method) {
    return isSideEffectFree(method) || inherits(method, KnownAnnotation.SIDE_EFFECTS_ONLY.type());
  }

  boolean isAssertMethod(ExecutableElement method) {
    return AnnotationUtils.containsSameByName(
        factory.getDeclAnnotations(method), KnownAnnotation.ASSERT_METHOD.type());
  }

  /**
   * Whether the method has or inherits a precondition ({@code Requires}) or postcondition ({@code
   * Ensures}).
   */
  boolean hasContract(ExecutableElement method, String prefix) {
    return lineage(method).stream()
        .flatMap(declarer -> factory.getDeclAnnotations(declarer).stream())
        .anyMatch(
            annotation -> AnnotationUtils.annotationName(annotation).contains(".qual." + prefix));
  }

  SourceFacts source() {
    return source;
  }

  boolean isSideEffectFree(ExecutableElement method) {
    return factory.getDeclAnnotation(method, SideEffectFree.class) != null
        || factory.getDeclAnnotation(method, Pure.class) != null;
  }

  List<WriteEntry<TypeElement, VariableElement>> entries(
      AnnotationMirror annotation, ExecutableElement method) {
    return texts(annotation).stream().map(text -> parse(text, method)).toList();
  }

  WriteEntry<TypeElement, VariableElement> parse(String text, ExecutableElement method) {
    return rules.parse(text, JavacEntryRules.owner(method));
  }

  /** The entries as written. A stub can leave the list out, which reads as one empty entry. */
  static List<String> texts(AnnotationMirror writesFields) {
    return writesFields.getElementValues().values().stream()
        .findFirst()
        .map(AnnotationStrings::of)
        .orElse(List.of(""));
  }

  /** The method, then every method that it overrides. */
  List<ExecutableElement> lineage(ExecutableElement method) {
    return lineages.computeIfAbsent(
        method,
        m -> {
          List<ExecutableElement> lineage = new ArrayList<>(List.of(m));
          lineage.addAll(ElementUtils.getOverriddenMethods(m, factory.types));
          return lineage;
        });
  }

  private boolean inherits(ExecutableElement method, String annotation) {
    return lineage(method).stream()
        .anyMatch(
            m -> AnnotationUtils.containsSameByName(factory.getDeclAnnotations(m), annotation));
  }
}
