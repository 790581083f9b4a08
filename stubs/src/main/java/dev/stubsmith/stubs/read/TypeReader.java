package dev.stubsmith.stubs.read;

import com.github.javaparser.ast.expr.AnnotationExpr;
import com.github.javaparser.ast.type.ArrayType;
import com.github.javaparser.ast.type.ClassOrInterfaceType;
import com.github.javaparser.ast.type.ReferenceType;
import com.github.javaparser.ast.type.Type;
import com.github.javaparser.ast.type.WildcardType;
import dev.stubsmith.common.JavaText;
import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.model.AnnotationTypes;
import dev.stubsmith.stubs.model.Parameter;
import dev.stubsmith.stubs.model.StubType;
import dev.stubsmith.stubs.model.TypeParameter;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Converts JavaParser's types to {@link StubType}s, and separates type annotations from the
 * declaration annotations beside them.
 */
final class TypeReader {
  private final AnnotationReader annotations;
  private final ImportResolver imports;
  private final AnnotationTypes annotationTypes;

  /** The declaration annotations and the type of a field, parameter or method. */
  record Typed(List<Annotation> annotations, StubType type) {}

  TypeReader(
      AnnotationReader annotations, ImportResolver imports, AnnotationTypes annotationTypes) {
    this.annotations = annotations;
    this.imports = imports;
    this.annotationTypes = annotationTypes;
  }

  /** A type annotation among the modifiers belongs to the innermost component (JLS 9.7.4). */
  Typed declared(List<AnnotationExpr> leading, StubType type) {
    List<Annotation> onDeclaration = new ArrayList<>();
    List<Annotation> onType = new ArrayList<>();
    for (Annotation annotation : annotations.read(leading)) {
      (annotationTypes.isTypeAnnotation(annotation.type()) ? onType : onDeclaration)
          .add(annotation);
    }
    return new Typed(onDeclaration, type.mapElement(element -> element.annotated(onType)));
  }

  Parameter parameter(com.github.javaparser.ast.body.Parameter parameter) {
    StubType type = type(parameter.getType());
    if (parameter.isVarArgs()) {
      type = new StubType.ArrayOf(type, annotations.read(parameter.getVarArgsAnnotations()));
    }
    Typed typed = declared(parameter.getAnnotations(), type);
    return new Parameter(
        JavaText.unescaped(parameter.getNameAsString()),
        typed.annotations(),
        typed.type(),
        parameter.isVarArgs());
  }

  List<TypeParameter> typeParameters(List<com.github.javaparser.ast.type.TypeParameter> written) {
    return written.stream()
        .map(
            parameter ->
                new TypeParameter(
                    JavaText.unescaped(parameter.getNameAsString()),
                    annotations.read(parameter.getAnnotations()),
                    parameter.getTypeBound().stream().map(this::type).toList()))
        .toList();
  }

  StubType type(Type type) {
    List<Annotation> own = annotations.read(type.getAnnotations());
    if (type instanceof ArrayType array) {
      return new StubType.ArrayOf(type(array.getComponentType()), own);
    }
    if (type instanceof WildcardType wildcard) {
      Optional<ReferenceType> bound = wildcard.getExtendedType().or(wildcard::getSuperType);
      return new StubType.Wildcard(
          bound.map(this::type).orElse(null), wildcard.getSuperType().isPresent(), own);
    }
    if (type instanceof ClassOrInterfaceType named) {
      return new StubType.Named(
          imports.type(JavaText.unescaped(named.getNameWithScope())),
          named.getTypeArguments().stream().flatMap(List::stream).map(this::type).toList(),
          own);
    }
    return new StubType.Named(type.asString(), List.of(), own);
  }
}
