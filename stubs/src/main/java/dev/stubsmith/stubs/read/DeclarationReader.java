package dev.stubsmith.stubs.read;

import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.body.AnnotationDeclaration;
import com.github.javaparser.ast.body.BodyDeclaration;
import com.github.javaparser.ast.body.CallableDeclaration;
import com.github.javaparser.ast.body.ClassOrInterfaceDeclaration;
import com.github.javaparser.ast.body.CompactConstructorDeclaration;
import com.github.javaparser.ast.body.EnumConstantDeclaration;
import com.github.javaparser.ast.body.EnumDeclaration;
import com.github.javaparser.ast.body.FieldDeclaration;
import com.github.javaparser.ast.body.MethodDeclaration;
import com.github.javaparser.ast.body.ReceiverParameter;
import com.github.javaparser.ast.body.RecordDeclaration;
import com.github.javaparser.ast.body.TypeDeclaration;
import com.github.javaparser.ast.body.VariableDeclarator;
import com.github.javaparser.ast.expr.AnnotationExpr;
import com.github.javaparser.ast.nodeTypes.NodeWithModifiers;
import com.github.javaparser.ast.nodeTypes.NodeWithSimpleName;
import com.github.javaparser.ast.nodeTypes.NodeWithTypeParameters;
import dev.stubsmith.common.JavaText;
import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.model.AnnotationTypes;
import dev.stubsmith.stubs.model.ClassStub;
import dev.stubsmith.stubs.model.Declaration;
import dev.stubsmith.stubs.model.FieldStub;
import dev.stubsmith.stubs.model.MethodStub;
import dev.stubsmith.stubs.model.Parameter;
import dev.stubsmith.stubs.model.PlacedAnnotation;
import dev.stubsmith.stubs.model.StubType;
import dev.stubsmith.stubs.model.TypeParameter;
import dev.stubsmith.stubs.read.TypeReader.Typed;
import java.lang.annotation.ElementType;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.lang.model.element.Modifier;

/** Converts JavaParser's class declarations of one stub file to {@link ClassStub}s. */
final class DeclarationReader {
  private final StubPreprocessor preprocessor;
  private final AnnotationReader annotations;
  private final TypeReader types;
  private final AnnotationTypes annotationTypes;
  private final IdentityHashMap<Object, Span> spans;

  DeclarationReader(
      StubPreprocessor preprocessor,
      AnnotationReader annotations,
      TypeReader types,
      AnnotationTypes annotationTypes,
      IdentityHashMap<Object, Span> spans) {
    this.preprocessor = preprocessor;
    this.annotations = annotations;
    this.types = types;
    this.annotationTypes = annotationTypes;
    this.spans = spans;
  }

  ClassStub read(TypeDeclaration<?> declaration) {
    return read(declaration, preprocessor.packageAt(preprocessor.span(declaration).start()), "");
  }

  private ClassStub read(TypeDeclaration<?> declaration, String packageName, String outerPrefix) {
    String name = outerPrefix + name(declaration);
    StubType self = StubType.named(name(declaration));
    Typed header = types.declared(declaration.getAnnotations(), self);
    List<FieldStub> fields = new ArrayList<>();
    List<MethodStub> methods = new ArrayList<>();
    List<ClassStub> classes = new ArrayList<>();
    if (declaration instanceof EnumDeclaration enumeration) {
      enumeration.getEntries().forEach(constant -> fields.add(constant(constant, self)));
    }
    for (BodyDeclaration<?> member : declaration.getMembers()) {
      if (member instanceof FieldDeclaration field) {
        field.getVariables().forEach(variable -> fields.add(field(field, variable)));
      } else if (member instanceof CallableDeclaration<?> callable) {
        methods.add(method(callable, self));
      } else if (member instanceof TypeDeclaration<?> nested) {
        classes.add(read(nested, packageName, name + "."));
      }
    }
    if (declaration instanceof RecordDeclaration record) {
      spellOut(record, self, fields, methods);
    }
    List<TypeParameter> typeParameters =
        declaration instanceof NodeWithTypeParameters<?> generic
            ? types.typeParameters(generic.getTypeParameters())
            : List.of();
    return at(
        declaration,
        new ClassStub(
            packageName,
            name,
            kind(declaration),
            modifiers(declaration),
            header.annotations(),
            header.type().annotations(),
            typeParameters,
            fields,
            methods,
            classes));
  }

  private static ClassStub.ClassKind kind(TypeDeclaration<?> declaration) {
    if (declaration instanceof ClassOrInterfaceDeclaration type && type.isInterface()) {
      return ClassStub.ClassKind.INTERFACE;
    }
    if (declaration instanceof AnnotationDeclaration) {
      return ClassStub.ClassKind.ANNOTATION;
    }
    return declaration instanceof EnumDeclaration
        ? ClassStub.ClassKind.ENUM
        : ClassStub.ClassKind.CLASS;
  }

  private FieldStub constant(EnumConstantDeclaration constant, StubType self) {
    Typed typed = types.declared(constant.getAnnotations(), self);
    Set<Modifier> modifiers = Set.of(Modifier.PUBLIC, Modifier.STATIC);
    return at(
        constant, new FieldStub(name(constant), modifiers, typed.annotations(), typed.type()));
  }

  private FieldStub field(FieldDeclaration field, VariableDeclarator variable) {
    Typed typed = types.declared(field.getAnnotations(), types.type(variable.getType()));
    return at(
        field, new FieldStub(name(variable), modifiers(field), typed.annotations(), typed.type()));
  }

  private MethodStub method(CallableDeclaration<?> callable, StubType self) {
    StubType type =
        callable instanceof MethodDeclaration method ? types.type(method.getType()) : self;
    Typed result = types.declared(callable.getAnnotations(), type);
    return at(
        callable,
        new MethodStub(
            callable.isMethodDeclaration() ? name(callable) : MethodStub.CONSTRUCTOR,
            modifiers(callable),
            result.annotations(),
            types.typeParameters(callable.getTypeParameters()),
            result.type(),
            callable.getReceiverParameter().map(this::receiver).orElse(null),
            callable.getParameters().stream().map(types::parameter).toList()));
  }

  private StubType receiver(ReceiverParameter receiver) {
    return types.type(receiver.getType()).annotated(annotations.read(receiver.getAnnotations()));
  }

  /** Adds the members that a record's components stand for, unless written (JLS 8.10.3). */
  private void spellOut(
      RecordDeclaration record, StubType self, List<FieldStub> fields, List<MethodStub> methods) {
    List<Parameter> parameters = new ArrayList<>();
    for (var written : record.getParameters()) {
      Parameter component = types.parameter(written);
      String name = component.name();
      StubType type = component.type();
      parameters.add(component.with(fitting(component, ElementType.PARAMETER), type));
      List<Annotation> onField = fitting(component, ElementType.FIELD);
      fields.add(at(written, new FieldStub(name, Set.of(), onField, type)));
      List<Annotation> onAccessor = fitting(component, ElementType.METHOD);
      MethodStub accessor =
          new MethodStub(name, Set.of(), onAccessor, List.of(), type, null, List.of());
      addImplicit(at(written, accessor), methods);
    }
    Optional<CompactConstructorDeclaration> compact =
        record.getCompactConstructors().stream().findFirst();
    Typed result =
        types.declared(
            compact.<List<AnnotationExpr>>map(BodyDeclaration::getAnnotations).orElse(List.of()),
            self);
    MethodStub canonical =
        new MethodStub(
            MethodStub.CONSTRUCTOR,
            Set.of(),
            result.annotations(),
            List.of(),
            result.type(),
            null,
            parameters);
    addImplicit(at(compact.isPresent() ? compact.get() : record.getName(), canonical), methods);
  }

  /** Only where it carries an annotation, since the stub says nothing else about the member. */
  private static void addImplicit(MethodStub implicit, List<MethodStub> methods) {
    String signature = implicit.simpleSignature();
    if (!PlacedAnnotation.on(implicit).isEmpty()
        && methods.stream().noneMatch(method -> method.simpleSignature().equals(signature))) {
      methods.add(implicit);
    }
  }

  private List<Annotation> fitting(Parameter component, ElementType place) {
    return component.annotations().stream()
        .filter(
            annotation ->
                annotationTypes.targets(annotation.type()).orElse(Set.of(place)).contains(place))
        .toList();
  }

  private <D extends Declaration> D at(Node node, D declaration) {
    spans.put(declaration, preprocessor.span(node));
    return declaration;
  }

  private static String name(NodeWithSimpleName<?> node) {
    return JavaText.unescaped(node.getNameAsString());
  }

  private static Set<Modifier> modifiers(NodeWithModifiers<?> node) {
    return Stream.of(Modifier.values())
        .filter(
            modifier ->
                node.getModifiers().stream()
                    .anyMatch(written -> written.getKeyword().name().equals(modifier.name())))
        .collect(Collectors.toSet());
  }
}
