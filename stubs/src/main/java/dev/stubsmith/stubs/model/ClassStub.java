package dev.stubsmith.stubs.model;

import dev.stubsmith.stubs.claim.Annotation;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import javax.lang.model.element.Modifier;

/**
 * A class of any kind, with those of its members that the stub mentions. Supertypes and {@code
 * throws} clauses are not kept, since a checker takes no annotations from them.
 *
 * @param packageName empty for the default package
 * @param name below the package, such as {@code Map.Entry}
 * @param typeAnnotations the type annotations on the declaration, which bound all uses of the class
 */
public record ClassStub(
    String packageName,
    String name,
    ClassKind kind,
    Set<Modifier> modifiers,
    List<Annotation> annotations,
    List<Annotation> typeAnnotations,
    List<TypeParameter> typeParameters,
    List<FieldStub> fields,
    List<MethodStub> methods,
    List<ClassStub> classes)
    implements Declaration {
  /** A record is a {@code CLASS} whose components are spelled out as members. */
  public enum ClassKind {
    CLASS,
    INTERFACE,
    ENUM,
    ANNOTATION
  }

  public ClassStub {
    modifiers = Set.copyOf(modifiers);
    annotations = List.copyOf(annotations);
    typeAnnotations = List.copyOf(typeAnnotations);
    typeParameters = List.copyOf(typeParameters);
    fields = List.copyOf(fields);
    methods = List.copyOf(methods);
    classes = List.copyOf(classes);
  }

  public String simpleName() {
    return name.substring(name.lastIndexOf('.') + 1);
  }

  public String qualifiedName() {
    return packageName.isEmpty() ? name : packageName + "." + name;
  }

  /** The name in a class file: {@code java.util.Map$Entry}, however the stub spells the nesting. */
  public String binaryName() {
    return (packageName.isEmpty() ? "" : packageName + ".") + name.replace('.', '$');
  }

  /** The fields, then the methods, then the nested classes. */
  public List<Declaration> members() {
    return Stream.of(fields, methods, classes).<Declaration>flatMap(List::stream).toList();
  }

  /** This class and all that are nested in it, outermost first. */
  public Stream<ClassStub> withNested() {
    return Stream.concat(Stream.of(this), classes.stream().flatMap(ClassStub::withNested));
  }

  public ClassStub withHeader(
      List<Annotation> annotations,
      List<Annotation> typeAnnotations,
      List<TypeParameter> typeParameters) {
    return new ClassStub(
        packageName,
        name,
        kind,
        modifiers,
        annotations,
        typeAnnotations,
        typeParameters,
        fields,
        methods,
        classes);
  }

  public ClassStub withMembers(
      List<FieldStub> fields, List<MethodStub> methods, List<ClassStub> classes) {
    return new ClassStub(
        packageName,
        name,
        kind,
        modifiers,
        annotations,
        typeAnnotations,
        typeParameters,
        fields,
        methods,
        classes);
  }
}
