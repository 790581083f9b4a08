package dev.stubsmith.checker.outline;

import dev.stubsmith.sources.Descriptors;
import dev.stubsmith.stubs.claim.Member;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.ElementFilter;
import javax.lang.model.util.Elements;
import javax.lang.model.util.Types;

/**
 * Maps javac's elements to {@link Member}s and back, following supertypes and overridden methods.
 */
record ElementMembers(Elements elements, Types types) {
  /** The members for these elements, with those that they inherit annotations from. */
  Set<Member> withInherited(Stream<? extends Element> declared) {
    return declared.flatMap(this::withInherited).collect(Collectors.toSet());
  }

  private Stream<Member> withInherited(Element element) {
    if (element instanceof TypeElement type) {
      return withSupertypes(type).map(each -> Member.ofClass(descriptors().nameOf(each)));
    }
    if (!(element.getEnclosingElement() instanceof TypeElement owner)) {
      return Stream.of();
    }
    if (element instanceof ExecutableElement method) {
      Stream<ExecutableElement> overridden =
          methods(owner).filter(other -> elements.overrides(method, other, owner));
      return Stream.concat(Stream.of(method), overridden).map(this::member);
    }
    return element.getKind().isField() ? Stream.of(member(element)) : Stream.of();
  }

  /** What a lambda of this type implements. */
  Stream<ExecutableElement> abstractMethods(TypeMirror functionalInterface) {
    return methods(functionalInterface)
        .filter(method -> method.getModifiers().contains(Modifier.ABSTRACT));
  }

  /** The methods of a class or interface type and of its supertypes; none for any other type. */
  Stream<ExecutableElement> methods(TypeMirror type) {
    return types.asElement(type) instanceof TypeElement element ? methods(element) : Stream.of();
  }

  /** The field or method; empty in a local or anonymous class. */
  Optional<Element> find(Member member) {
    return Stream.ofNullable(elements.getTypeElement(member.className().replace('$', '.')))
        .<Element>flatMap(owner -> owner.getEnclosedElements().stream())
        .filter(element -> element.getSimpleName().contentEquals(member.name()))
        .filter(element -> withInherited(element).anyMatch(member::equals))
        .findFirst();
  }

  private Stream<ExecutableElement> methods(TypeElement type) {
    return withSupertypes(type)
        .flatMap(each -> ElementFilter.methodsIn(each.getEnclosedElements()).stream());
  }

  private Stream<TypeElement> withSupertypes(TypeElement type) {
    Stream<TypeElement> above =
        types.directSupertypes(type.asType()).stream()
            .flatMap(supertype -> withSupertypes((TypeElement) types.asElement(supertype)));
    return Stream.concat(Stream.of(type), above).distinct();
  }

  private Member member(Element element) {
    String owner = descriptors().nameOf(Descriptors.outerOf(element));
    return new Member(owner, element.getSimpleName().toString(), descriptors().of(element));
  }

  private Descriptors descriptors() {
    return new Descriptors(elements, types, /* marksUnresolved= */ false);
  }
}
