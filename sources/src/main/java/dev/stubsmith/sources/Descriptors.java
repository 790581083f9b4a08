package dev.stubsmith.sources;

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
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.Elements;
import javax.lang.model.util.Types;

/**
 * The binary names and descriptors (JVMS 4.3) of javac's elements.
 *
 * @param marksUnresolved whether a type that javac cannot resolve becomes a pattern for {@link
 *     #mayBe}. The package and outer classes of a type that a processor has yet to generate are
 *     unknown.
 */
public record Descriptors(Elements elements, Types types, boolean marksUnresolved) {
  private static final String UNRESOLVED = "L?";

  public String nameOf(TypeElement type) {
    return elements.getBinaryName(type).toString();
  }

  /**
   * The descriptor of a method or constructor; empty for a field. That of a local class's
   * constructor lacks the outer instance and the captured variables.
   */
  public String of(Element member) {
    if (!(member instanceof ExecutableElement method)) {
      return "";
    }
    StringBuilder descriptor = new StringBuilder("(");
    if (method.getKind() == ElementKind.CONSTRUCTOR) {
      TypeElement owner = outerOf(method);
      if (owner.getKind() == ElementKind.ENUM) {
        descriptor.append("Ljava/lang/String;I");
      } else if (owner.getNestingKind() == NestingKind.MEMBER
          && !owner.getModifiers().contains(Modifier.STATIC)) {
        descriptor.append(of(outerOf(owner).asType()));
      }
    }
    method.getParameters().forEach(parameter -> descriptor.append(of(parameter.asType())));
    return descriptor + ")" + of(method.getReturnType());
  }

  public String of(TypeMirror type) {
    if (marksUnresolved && type.getKind() == TypeKind.ERROR) {
      return UNRESOLVED + types.asElement(type).getSimpleName() + ";";
    }
    return switch (type.getKind()) {
      case BOOLEAN -> "Z";
      case LONG -> "J";
      case BYTE, CHAR, SHORT, INT, FLOAT, DOUBLE, VOID -> type.getKind().name().substring(0, 1);
      case ARRAY -> "[" + of(((ArrayType) type).getComponentType());
      case DECLARED, ERROR ->
          "L" + nameOf((TypeElement) types.asElement(type)).replace('.', '/') + ";";
      case TYPEVAR -> of(types.erasure(type));
      default -> throw new IllegalArgumentException("no member has the type " + type);
    };
  }

  /** Whether a member could have this descriptor once its unresolved types are generated. */
  public boolean mayBe(Element member, String descriptor) {
    return descriptor.matches(
        Stream.of(of(member).split(Pattern.quote(UNRESOLVED), -1))
            .map(Pattern::quote)
            .collect(Collectors.joining("L([^;]*[/$])?")));
  }

  /** The nearest class around a member or a nested class. */
  public static TypeElement outerOf(Element element) {
    Element outer = Objects.requireNonNull(element.getEnclosingElement());
    return outer instanceof TypeElement type ? type : outerOf(outer);
  }
}
