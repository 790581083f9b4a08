package dev.stubsmith.infer.declarations;

import dev.stubsmith.infer.contracts.Contracts;
import dev.stubsmith.infer.contracts.StubDeclaration;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.model.AnnotationMapper;
import dev.stubsmith.stubs.model.AnnotationTypes;
import dev.stubsmith.stubs.model.ClassStub;
import dev.stubsmith.stubs.model.Declaration;
import dev.stubsmith.stubs.model.FieldStub;
import dev.stubsmith.stubs.model.MethodStub;
import dev.stubsmith.stubs.model.Parameter;
import dev.stubsmith.stubs.model.StubMerger;
import dev.stubsmith.stubs.model.StubType;
import dev.stubsmith.stubs.model.TypeParameter;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The existing type annotations that a stub must repeat. A stub for a declaration replaces the type
 * annotations that a checker would take from the class file or the annotated JDK; declaration
 * annotations add up.
 */
final class RestatedAnnotations {
  /** The one declaration annotation of a class that a checker also takes for a type annotation. */
  private static final String INHERITABLE_MUST_CALL =
      "org.checkerframework.checker.mustcall.qual.InheritableMustCall";

  private final Contracts contracts;
  private final AnnotationTypes types;
  private final AnnotationMapper erasable;

  RestatedAnnotations(Contracts contracts) {
    this.contracts = contracts;
    this.types = contracts.annotationTypes();
    this.erasable = new AnnotationMapper(this::onDeclaration, this::onType);
  }

  /** The header of a class with just what must be repeated. */
  ClassStub restate(ClassInfo type, ClassStub compiled) {
    // A checker keeps what the class file says of the class itself.
    ClassStub header =
        erasable.map(compiled.withHeader(List.of(), List.of(), compiled.typeParameters()));
    for (ClassStub written : erased(contracts.stubs().of(type), type.node().signature)) {
      header = StubMerger.headers(header, erasable.map(written));
    }
    return header.withHeader(
        header.annotations(), header.typeAnnotations(), readable(header.typeParameters()));
  }

  FieldStub restate(FieldInfo field, FieldStub compiled) {
    FieldStub stub = typeAnnotations(compiled);
    for (FieldStub written : erased(contracts.stubs().of(field), field.node().signature)) {
      stub = StubMerger.fields(stub, typeAnnotations(written));
    }
    return stub;
  }

  MethodStub restate(MethodInfo method, MethodStub compiled) {
    MethodStub stub = typeAnnotations(compiled);
    for (MethodStub written : erased(contracts.stubs().of(method), method.node().signature)) {
      stub = StubMerger.methods(stub, typeAnnotations(written));
    }
    return new MethodStub(
        stub.name(),
        stub.modifiers(),
        stub.annotations(),
        readable(stub.typeParameters()),
        stub.result(),
        stub.receiver(),
        stub.parameters());
  }

  /**
   * A checker merges our stub into those that it loads by itself, and loses only what those say of
   * type variables and wildcards. Some of them are loaded under an option, so no more is repeated.
   */
  private static <D extends Declaration> List<D> erased(
      List<StubDeclaration<D>> written, @Nullable String genericSignature) {
    return written.stream()
        .filter(
            stub ->
                switch (stub.kind()) {
                  case ANNOTATED_JDK, TRUST_FILE -> true;
                  case RESOURCE_STUB, CHECKER_STUB -> genericSignature != null;
                  case BUILT_IN -> false;
                })
        .map(StubDeclaration::declaration)
        .toList();
  }

  private FieldStub typeAnnotations(FieldStub field) {
    return erasable.map(field.with(field.annotations(), typed(field.annotations(), field.type())));
  }

  private MethodStub typeAnnotations(MethodStub method) {
    List<Parameter> parameters =
        method.parameters().stream()
            .map(one -> one.with(one.annotations(), typed(one.annotations(), one.type())))
            .toList();
    return erasable.map(
        method.withResult(typed(method.annotations(), method.result())).withParameters(parameters));
  }

  /**
   * The type as a checker sees it: with the aliases among the declaration's annotations, such as
   * JSR 305's {@code @Nullable}, and without the class file's second copy of any other.
   */
  private StubType typed(List<Annotation> declared, StubType type) {
    StubType result = type;
    for (Annotation annotation : declared) {
      Annotation own = contracts.bundled().aliasOf(annotation).orElse(null);
      if (own == null && types.mayAnnotateTypes(annotation.type())) {
        result = result.mapElement(element -> without(element, annotation));
      } else if (own != null && annotation.type().startsWith("org.checkerframework.")) {
        result = result.mapElement(element -> element.annotated(List.of(own)));
      } else if (own != null) {
        result = result.annotated(List.of(own));
      }
    }
    return result;
  }

  private static StubType without(StubType type, Annotation annotation) {
    return type.withAnnotations(
        type.annotations().stream().filter(other -> !other.equals(annotation)).toList());
  }

  private Optional<Annotation> onDeclaration(Annotation annotation) {
    boolean actsOnType =
        annotation.type().equals(INHERITABLE_MUST_CALL)
            || (contracts.bundled().aliasOf(annotation).isEmpty()
                && types.mayAnnotateTypes(annotation.type()));
    return actsOnType ? Optional.of(annotation) : Optional.empty();
  }

  /** An alias is replaced, since a stub can use only annotations on the checker's class path. */
  private Optional<Annotation> onType(Annotation annotation) {
    boolean fromOtherVersion =
        annotation.type().startsWith("org.checkerframework.") && !types.exists(annotation.type());
    return contracts
        .bundled()
        .aliasOf(annotation)
        .or(() -> fromOtherVersion ? Optional.empty() : Optional.of(annotation));
  }

  /** A checker warns about annotations on several bounds of one type parameter, and erases none. */
  private static List<TypeParameter> readable(List<TypeParameter> parameters) {
    List<TypeParameter> readable = new ArrayList<>();
    for (TypeParameter parameter : parameters) {
      List<StubType> bounds = parameter.bounds();
      if (bounds.stream().filter(bound -> !bound.annotations().isEmpty()).count() > 1) {
        bounds = bounds.stream().map(bound -> bound.withAnnotations(List.of())).toList();
      }
      readable.add(new TypeParameter(parameter.name(), parameter.annotations(), bounds));
    }
    return readable;
  }
}
