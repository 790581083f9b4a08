package dev.stubsmith.rewrite.place;

import dev.stubsmith.rewrite.parse.UnplaceableException;
import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.claim.Value;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.lang.model.element.AnnotationMirror;
import javax.lang.model.element.AnnotationValue;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.PackageElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.util.ElementFilter;
import javax.lang.model.util.Elements;
import org.jspecify.annotations.Nullable;

/** Looks up annotation types on the class path. */
public final class AnnotationTypeLookup {
  private static final String INDEX = "org.checkerframework.checker.index.qual.";

  /** Annotations that exclude each other though no {@code @SubtypeOf} relates them. */
  private static final List<Set<String>> FAMILIES =
      List.of(
          Set.of("Pure", "SideEffectFree", "SideEffectsOnly", "WritesFields", "Impure"),
          Set.of("ThrowsException", "TerminatesExecution"),
          Set.of("Owning", "NotOwning", "MustCallAlias"),
          Set.of("Nullable", "NonNull", "MonotonicNonNull", "Nonnull", "NotNull", "CheckForNull"));

  /** Each of these stands for a lower bound and an upper bound. */
  private static final Set<String> INDEX_ALIASES =
      Set.of("IndexFor", "IndexOrHigh", "IndexOrLow", "LengthOf", "PolyIndex");

  private static final List<String> BOUNDS =
      List.of(INDEX + "LowerBoundUnknown", INDEX + "UpperBoundUnknown");

  private final Elements elements;
  private final Map<String, AnnotationTypeInfo> known = new HashMap<>();

  public AnnotationTypeLookup(Elements elements) {
    this.elements = elements;
  }

  /** The type of an annotation that is to be written on a member. */
  AnnotationTypeInfo of(Annotation annotation, Element member) throws UnplaceableException {
    TypeElement type = elements.getTypeElement(annotation.type());
    if (type == null || type.getKind() != ElementKind.ANNOTATION_TYPE) {
      throw new UnplaceableException(annotation.type() + " is not on the class path");
    }
    for (Value value : annotation.values().values()) {
      for (Value item : value.items()) {
        if (item instanceof Value.ClassLiteral literal
            && isHidden(elements.getTypeElement(literal.name()), member)) {
          throw new UnplaceableException(literal.name() + " is not visible there");
        }
      }
    }
    return known.computeIfAbsent(annotation.type(), name -> describe(type));
  }

  private boolean isHidden(@Nullable Element named, Element from) {
    if (!(named instanceof TypeElement)) {
      return false;
    }
    Set<Modifier> modifiers = named.getModifiers();
    boolean visible =
        modifiers.contains(Modifier.PRIVATE)
            ? topLevel(named).equals(topLevel(from))
            : modifiers.contains(Modifier.PUBLIC)
                || elements.getPackageOf(named).equals(elements.getPackageOf(from));
    return !visible || isHidden(named.getEnclosingElement(), from);
  }

  private static Element topLevel(Element element) {
    Element outer = element.getEnclosingElement();
    return outer == null || outer instanceof PackageElement ? element : topLevel(outer);
  }

  private AnnotationTypeInfo describe(TypeElement type) {
    Set<String> targets = new HashSet<>();
    for (Object target : metaValues(type, "Target")) {
      targets.add(((Element) target).getSimpleName().toString());
    }
    return new AnnotationTypeInfo(
        targets, !metaValues(type, "Repeatable").isEmpty(), conflictingWith(type));
  }

  private Set<String> conflictingWith(TypeElement type) {
    String name = type.getSimpleName().toString();
    Set<String> conflicting = new HashSet<>();
    FAMILIES.stream().filter(family -> family.contains(name)).forEach(conflicting::addAll);
    List<String> tops = topsOf(type);
    for (TypeElement other :
        ElementFilter.typesIn(elements.getPackageOf(type).getEnclosedElements())) {
      if (other.getKind() == ElementKind.ANNOTATION_TYPE
          && !Collections.disjoint(tops, topsOf(other))) {
        conflicting.add(other.getSimpleName().toString());
      }
    }
    conflicting.add(name);
    return conflicting;
  }

  /**
   * The top of each qualifier hierarchy that the annotation belongs to; itself if there is none.
   */
  private List<String> topsOf(TypeElement type) {
    if (INDEX_ALIASES.contains(type.getSimpleName().toString())) {
      return BOUNDS;
    }
    Set<TypeElement> seen = new HashSet<>();
    TypeElement top = type;
    while (seen.add(top)) {
      List<Object> above = metaValues(top, "SubtypeOf");
      above.addAll(metaValues(top, "PolymorphicQualifier"));
      if (!above.isEmpty() && above.get(0) instanceof DeclaredType parent) {
        top = (TypeElement) parent.asElement();
      }
    }
    return List.of(top.getQualifiedName().toString());
  }

  /** The values given to a meta-annotation that has one element. */
  private static List<Object> metaValues(TypeElement type, String metaAnnotation) {
    List<Object> values = new ArrayList<>();
    for (AnnotationMirror mirror : type.getAnnotationMirrors()) {
      if (mirror.getAnnotationType().asElement().getSimpleName().contentEquals(metaAnnotation)) {
        for (AnnotationValue value : mirror.getElementValues().values()) {
          List<?> items = value.getValue() instanceof List<?> array ? array : List.of(value);
          items.forEach(item -> values.add(((AnnotationValue) item).getValue()));
        }
      }
    }
    return values;
  }
}
