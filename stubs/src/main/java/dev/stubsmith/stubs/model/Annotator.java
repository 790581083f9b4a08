package dev.stubsmith.stubs.model;

import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.claim.Target;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Adds annotations to declarations. Each method answers empty if the declaration has no such place.
 *
 * <p>A new type annotation goes in front of the old ones: of two in one hierarchy a checker keeps
 * the last, so what was there before wins.
 */
public final class Annotator {
  private final AnnotationTypes types;

  public Annotator(AnnotationTypes types) {
    this.types = types;
  }

  public Optional<ClassStub> add(ClassStub type, PlacedAnnotation placed) {
    if (!placed.target().equals(Target.CLASS)) {
      return Optional.empty();
    }
    List<Annotation> added = List.of(placed.annotation());
    boolean onType = isOnType(placed);
    return Optional.of(
        type.withHeader(
            onType ? type.annotations() : StubMerger.union(type.annotations(), added),
            onType ? StubMerger.union(added, type.typeAnnotations()) : type.typeAnnotations(),
            type.typeParameters()));
  }

  public Optional<FieldStub> add(FieldStub field, PlacedAnnotation placed) {
    if (placed.target().kind() != Target.TargetKind.FIELD) {
      return Optional.empty();
    }
    return isOnType(placed)
        ? addToType(field.type(), placed).map(type -> field.with(field.annotations(), type))
        : Optional.of(field.with(plus(field.annotations(), placed), field.type()));
  }

  /**
   * Adds to a method.
   *
   * @param self the receiver's type, in case the method does not yet name it; null if it has none
   */
  public Optional<MethodStub> add(
      MethodStub method, @Nullable StubType self, PlacedAnnotation placed) {
    return switch (placed.target().kind()) {
      case CLASS, FIELD -> Optional.empty();
      case METHOD -> Optional.of(method.withAnnotations(plus(method.annotations(), placed)));
      case RETURN -> addToType(method.result(), placed).map(method::withResult);
      case RECEIVER ->
          Optional.ofNullable(method.receiver() == null ? self : method.receiver())
              .flatMap(receiver -> addToType(receiver, placed))
              .map(method::withReceiver);
      case PARAMETER -> addToParameter(method, placed);
    };
  }

  private Optional<MethodStub> addToParameter(MethodStub method, PlacedAnnotation placed) {
    int index = placed.target().parameter() - 1;
    if (index < 0 || index >= method.parameters().size()) {
      return Optional.empty();
    }
    Parameter old = method.parameters().get(index);
    Optional<Parameter> changed =
        isOnType(placed)
            ? addToType(old.type(), placed).map(type -> old.with(old.annotations(), type))
            : Optional.of(old.with(plus(old.annotations(), placed), old.type()));
    return changed.map(
        parameter -> method.withParameters(replace(method.parameters(), index, parameter)));
  }

  private boolean isOnType(PlacedAnnotation placed) {
    return !placed.target().typePath().isEmpty()
        || types.isTypeAnnotation(placed.annotation().type());
  }

  private static Optional<StubType> addToType(StubType type, PlacedAnnotation placed) {
    return addAt(type, placed.target().typePath(), placed.annotation());
  }

  /** Adds a type annotation at a {@link Target#typePath()}. */
  public static Optional<StubType> addAt(StubType type, String path, Annotation annotation) {
    if (path.isEmpty()) {
      return Optional.of(
          type.withAnnotations(StubMerger.union(List.of(annotation), type.annotations())));
    }
    if (type instanceof StubType.ArrayOf array && path.startsWith("[")) {
      return addAt(array.component(), path.substring(1), annotation)
          .map(component -> new StubType.ArrayOf(component, array.annotations()));
    }
    if (type instanceof StubType.Wildcard wildcard && path.startsWith("*")) {
      return Optional.ofNullable(wildcard.bound())
          .flatMap(bound -> addAt(bound, path.substring(1), annotation))
          .map(bound -> new StubType.Wildcard(bound, wildcard.isSuper(), wildcard.annotations()));
    }
    if (type instanceof StubType.Named named) {
      for (int i = 0; i < named.arguments().size(); i++) {
        int index = i;
        String step = i + ";";
        if (path.startsWith(step)) {
          return addAt(named.arguments().get(i), path.substring(step.length()), annotation)
              .map(argument -> replace(named.arguments(), index, argument))
              .map(arguments -> new StubType.Named(named.name(), arguments, named.annotations()));
        }
      }
    }
    return Optional.empty();
  }

  private static List<Annotation> plus(List<Annotation> annotations, PlacedAnnotation placed) {
    return StubMerger.union(annotations, List.of(placed.annotation()));
  }

  private static <T> List<T> replace(List<T> list, int index, T item) {
    List<T> changed = new ArrayList<>(list);
    changed.set(index, item);
    return changed;
  }
}
