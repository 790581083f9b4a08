package dev.stubsmith.rewrite.parse;

import dev.stubsmith.stubs.claim.Member;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.NestingKind;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.ArrayType;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.Elements;
import javax.lang.model.util.Types;

/** Names javac's elements as class files do. */
public final class Descriptors {
  /** Stands for the package and outer classes of a type that a processor has yet to generate. */
  private static final String UNRESOLVED = "L?";

  private final Elements elements;
  private final Types types;

  Descriptors(Elements elements, Types types) {
    this.elements = elements;
    this.types = types;
  }

  String nameOf(TypeElement type) {
    return elements.getBinaryName(type).toString();
  }

  /** For a local class's constructor, this lacks the outer instance and the captured variables. */
  Member memberOf(TypeElement owner, Element member) {
    String name = member.getSimpleName().toString();
    if (!(member instanceof ExecutableElement method)) {
      return Member.ofField(nameOf(owner), name);
    }
    StringBuilder descriptor = new StringBuilder("(");
    if (method.getKind() == ElementKind.CONSTRUCTOR) {
      if (owner.getKind() == ElementKind.ENUM) {
        descriptor.append("Ljava/lang/String;I");
      } else if (owner.getNestingKind() == NestingKind.MEMBER
          && !owner.getModifiers().contains(Modifier.STATIC)) {
        descriptor.append(of(outerOf(owner).asType()));
      }
    }
    method.getParameters().forEach(parameter -> descriptor.append(of(parameter.asType())));
    return new Member(nameOf(owner), name, descriptor + ")" + of(method.getReturnType()));
  }

  /**
   * Whether a member from {@link #memberOf} could be the wanted one, once its types are generated.
   */
  static boolean mayBe(Member member, Member wanted) {
    String pattern =
        Stream.of(member.descriptor().split(Pattern.quote(UNRESOLVED), -1))
            .map(Pattern::quote)
            .collect(Collectors.joining("L([^;]*[/$])?"));
    return member.name().equals(wanted.name()) && wanted.descriptor().matches(pattern);
  }

  /** The nearest class around a member or a nested class. */
  public static TypeElement outerOf(Element element) {
    Element outer = Objects.requireNonNull(element.getEnclosingElement());
    return outer instanceof TypeElement type ? type : outerOf(outer);
  }

  String of(TypeMirror type) {
    return switch (type.getKind()) {
      case BOOLEAN -> "Z";
      case BYTE -> "B";
      case CHAR -> "C";
      case SHORT -> "S";
      case INT -> "I";
      case LONG -> "J";
      case FLOAT -> "F";
      case DOUBLE -> "D";
      case VOID -> "V";
      case ARRAY -> "[" + of(((ArrayType) type).getComponentType());
      case DECLARED -> "L" + nameOf((TypeElement) types.asElement(type)).replace('.', '/') + ";";
      case TYPEVAR -> of(types.erasure(type));
      case ERROR -> UNRESOLVED + types.asElement(type).getSimpleName() + ";";
      default -> throw new IllegalArgumentException("no member has the type " + type);
    };
  }
}
