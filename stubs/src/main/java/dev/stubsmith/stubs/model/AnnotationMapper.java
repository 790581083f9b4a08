package dev.stubsmith.stubs.model;

import dev.stubsmith.stubs.claim.Annotation;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * Replaces or removes annotations throughout a declaration, not counting a class's members.
 *
 * @param onDeclarations gives what stands for a declaration annotation, if anything
 * @param onTypes the same for a type annotation, also one on a type parameter
 */
public record AnnotationMapper(
    Function<Annotation, Optional<Annotation>> onDeclarations,
    Function<Annotation, Optional<Annotation>> onTypes) {

  public static AnnotationMapper keeping(Predicate<Annotation> wanted) {
    Function<Annotation, Optional<Annotation>> filter = one -> Optional.of(one).filter(wanted);
    return new AnnotationMapper(filter, filter);
  }

  /** Every annotation that a mapper would meet in the declaration. */
  public static List<Annotation> allOf(Declaration declaration) {
    List<Annotation> all = new ArrayList<>();
    AnnotationMapper collector = keeping(all::add);
    if (declaration instanceof ClassStub type) {
      collector.map(type);
    } else if (declaration instanceof FieldStub field) {
      collector.map(field);
    } else if (declaration instanceof MethodStub method) {
      collector.map(method);
    }
    return all;
  }

  public ClassStub map(ClassStub type) {
    return type.withHeader(
        map(type.annotations(), onDeclarations),
        map(type.typeAnnotations(), onTypes),
        map(type.typeParameters()));
  }

  public FieldStub map(FieldStub field) {
    return field.with(map(field.annotations(), onDeclarations), map(field.type()));
  }

  public MethodStub map(MethodStub method) {
    StubType receiver = method.receiver();
    List<Parameter> parameters = new ArrayList<>(method.parameters());
    parameters.replaceAll(one -> one.with(map(one.annotations(), onDeclarations), map(one.type())));
    return new MethodStub(
        method.name(),
        method.modifiers(),
        map(method.annotations(), onDeclarations),
        map(method.typeParameters()),
        map(method.result()),
        receiver == null ? null : map(receiver),
        parameters);
  }

  private List<TypeParameter> map(List<TypeParameter> parameters) {
    return parameters.isEmpty()
        ? parameters
        : parameters.stream()
            .map(
                one ->
                    new TypeParameter(
                        one.name(),
                        map(one.annotations(), onTypes),
                        one.bounds().stream().map(this::map).toList()))
            .toList();
  }

  private StubType map(StubType type) {
    List<Annotation> own = map(type.annotations(), onTypes);
    if (type instanceof StubType.ArrayOf array) {
      return new StubType.ArrayOf(map(array.component()), own);
    }
    if (type instanceof StubType.Wildcard wildcard) {
      StubType bound = wildcard.bound();
      return new StubType.Wildcard(bound == null ? null : map(bound), wildcard.isSuper(), own);
    }
    StubType.Named named = (StubType.Named) type;
    if (named.arguments().isEmpty() && named.annotations().isEmpty()) {
      return named;
    }
    return new StubType.Named(
        named.name(), named.arguments().stream().map(this::map).toList(), own);
  }

  private static List<Annotation> map(
      List<Annotation> annotations, Function<Annotation, Optional<Annotation>> mapper) {
    if (annotations.isEmpty()) {
      return annotations;
    }
    List<Annotation> mapped = new ArrayList<>();
    for (Annotation annotation : annotations) {
      Annotation replacement = mapper.apply(annotation).orElse(null);
      if (replacement != null && !mapped.contains(replacement)) {
        mapped.add(replacement);
      }
    }
    return List.copyOf(mapped);
  }
}
