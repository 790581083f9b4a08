package dev.stubsmith.infer.signature;

import dev.stubsmith.common.InputException;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.program.Program;
import dev.stubsmith.infer.signature.TypeParser.DeclaredVariable;
import dev.stubsmith.infer.signature.TypeParser.ParsedSignature;
import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.model.ClassStub;
import dev.stubsmith.stubs.model.FieldStub;
import dev.stubsmith.stubs.model.MethodStub;
import dev.stubsmith.stubs.model.StubType;
import dev.stubsmith.stubs.model.TypeParameter;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntPredicate;
import javax.lang.model.element.Modifier;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.TypeReference;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TypeAnnotationNode;

/** The declarations of one class, with all that its class file says of their annotations. */
public final class ClassSignatures {
  private final ClassInfo owner;
  private final ClassName name;
  private final TypeParser types;
  private final AnnotationNodes annotations;

  /** Declarations whose types have canonical names. */
  public ClassSignatures(ClassInfo owner, Program program) {
    this(owner, program, ClassName::canonical);
  }

  /** Declarations whose types are named by {@code spelling}. */
  public ClassSignatures(ClassInfo owner, Program program, Function<ClassName, String> spelling) {
    Function<String, ClassName> classes = internal -> ClassName.of(internal, owner, program);
    this.owner = owner;
    this.name = classes.apply(owner.name());
    this.types = new TypeParser(classes, spelling);
    this.annotations = new AnnotationNodes(classes);
  }

  /** The class without its members. */
  public ClassStub header() {
    ClassNode node = owner.node();
    ParsedSignature parsed = types.parse(node.signature).orElseGet(ParsedSignature::new);
    for (TypeAnnotationNode annotation :
        AnnotationNodes.both(node.visibleTypeAnnotations, node.invisibleTypeAnnotations)) {
      annotateTypeParameter(parsed, annotation);
    }
    return new ClassStub(
        name.packageName(),
        name.nested(),
        kind(),
        modifiers(
            flag ->
                owner.has(flag)
                    && (flag != Opcodes.ACC_STATIC || kind() == ClassStub.ClassKind.CLASS)),
        annotations.read(node.visibleAnnotations, node.invisibleAnnotations),
        List.of(),
        typeParameters(parsed),
        List.of(),
        List.of(),
        List.of());
  }

  private ClassStub.ClassKind kind() {
    if (owner.isInterface()) {
      return owner.has(Opcodes.ACC_ANNOTATION)
          ? ClassStub.ClassKind.ANNOTATION
          : ClassStub.ClassKind.INTERFACE;
    }
    return owner.has(Opcodes.ACC_ENUM) ? ClassStub.ClassKind.ENUM : ClassStub.ClassKind.CLASS;
  }

  /** The type of {@code this}. */
  public StubType self() {
    List<StubType> variables = new ArrayList<>();
    types
        .parse(owner.node().signature)
        .ifPresent(
            parsed ->
                parsed.typeParameters.forEach(
                    variable -> variables.add(StubType.named(variable.name))));
    return types.classType(owner.name(), variables);
  }

  public FieldStub field(FieldInfo field) {
    FieldNode node = field.node();
    StubType type =
        types
            .parse(node.signature == null ? null : "()" + node.signature)
            .orElseGet(() -> descriptor("()" + node.desc))
            .result;
    for (TypeAnnotationNode annotation :
        AnnotationNodes.both(node.visibleTypeAnnotations, node.invisibleTypeAnnotations)) {
      type = annotate(type, annotation);
    }
    return new FieldStub(
        field.name(),
        modifiers(field::has),
        annotations.read(node.visibleAnnotations, node.invisibleAnnotations),
        type);
  }

  public MethodStub method(MethodInfo method) {
    MethodNode node = method.node();
    SourceParameters source = new SourceParameters(method);
    ParsedSignature parsed =
        types
            .parse(node.signature)
            .filter(generic -> source.fits(generic.parameters.size()))
            .orElseGet(() -> descriptor(node.desc));
    List<StubType> parameterTypes = source.declared(parsed.parameters);
    StubType result =
        method.isConstructor() ? types.classType(owner.name(), List.of()) : parsed.result;
    StubType receiver = null;
    for (TypeAnnotationNode annotation :
        AnnotationNodes.both(node.visibleTypeAnnotations, node.invisibleTypeAnnotations)) {
      TypeReference place = new TypeReference(annotation.typeRef);
      int index = place.getFormalParameterIndex();
      if (place.getSort() == TypeReference.METHOD_RETURN) {
        result = annotate(result, annotation);
      } else if (place.getSort() == TypeReference.METHOD_RECEIVER && !method.isConstructor()) {
        receiver = annotate(receiver == null ? self() : receiver, annotation);
      } else if (place.getSort() == TypeReference.METHOD_FORMAL_PARAMETER
          && index < parameterTypes.size()) {
        parameterTypes.set(index, annotate(parameterTypes.get(index), annotation));
      } else {
        annotateTypeParameter(parsed, annotation);
      }
    }
    return new MethodStub(
        method.name(),
        modifiers(method::has),
        annotations.read(node.visibleAnnotations, node.invisibleAnnotations),
        typeParameters(parsed),
        method.isConstructor()
            ? StubType.named(name.simple()).annotated(result.annotations())
            : result,
        receiver,
        source.parameters(parameterTypes, annotations));
  }

  /** The simple names of the erased types of a method's parameters in the source. */
  List<String> erasedParameters(MethodInfo method) {
    return new SourceParameters(method)
        .declared(descriptor(method.descriptor()).parameters).stream()
            .map(StubType::simpleName)
            .toList();
  }

  private ParsedSignature descriptor(String descriptor) {
    return types
        .parse(descriptor)
        .orElseThrow(() -> new InputException(owner.name() + ".class: the class file is corrupt"));
  }

  private StubType annotate(StubType type, TypeAnnotationNode node) {
    StubType annotated = type;
    for (Annotation annotation : annotations.read(node)) {
      annotated = types.annotate(annotated, node.typePath, annotation);
    }
    return annotated;
  }

  private void annotateTypeParameter(ParsedSignature parsed, TypeAnnotationNode node) {
    TypeReference place = new TypeReference(node.typeRef);
    if (place.getTypeParameterIndex() >= parsed.typeParameters.size()) {
      return;
    }
    DeclaredVariable variable = parsed.typeParameters.get(place.getTypeParameterIndex());
    switch (place.getSort()) {
      case TypeReference.CLASS_TYPE_PARAMETER, TypeReference.METHOD_TYPE_PARAMETER ->
          variable.annotations.addAll(annotations.read(node));
      case TypeReference.CLASS_TYPE_PARAMETER_BOUND, TypeReference.METHOD_TYPE_PARAMETER_BOUND -> {
        int bound = place.getTypeParameterBoundIndex() - variable.firstBound;
        if (bound >= 0 && bound < variable.bounds.size()) {
          variable.bounds.set(bound, annotate(variable.bounds.get(bound), node));
        }
      }
      default -> {}
    }
  }

  private List<TypeParameter> typeParameters(ParsedSignature parsed) {
    List<TypeParameter> parameters = new ArrayList<>();
    for (DeclaredVariable variable : parsed.typeParameters) {
      // In a class file an annotation on T is on the lower bound alone, as in "T extends Object".
      boolean unbounded =
          variable.annotations.isEmpty()
              && variable.bounds.equals(List.of(types.classType(Hierarchy.OBJECT, List.of())));
      parameters.add(
          new TypeParameter(
              variable.name, variable.annotations, unbounded ? List.of() : variable.bounds));
    }
    return parameters;
  }

  /**
   * Never {@code private}: without -AmergeStubsWithSource a checker mistakes a method that a stub
   * calls private for an inherited one, and crashes if it is static.
   */
  private static Set<Modifier> modifiers(IntPredicate has) {
    Set<Modifier> modifiers = EnumSet.noneOf(Modifier.class);
    if (has.test(Opcodes.ACC_PUBLIC)) {
      modifiers.add(Modifier.PUBLIC);
    } else if (has.test(Opcodes.ACC_PROTECTED)) {
      modifiers.add(Modifier.PROTECTED);
    }
    if (has.test(Opcodes.ACC_STATIC)) {
      modifiers.add(Modifier.STATIC);
    }
    return modifiers;
  }
}
