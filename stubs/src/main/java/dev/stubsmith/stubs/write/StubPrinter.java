package dev.stubsmith.stubs.write;

import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.model.ClassStub;
import dev.stubsmith.stubs.model.Declaration;
import dev.stubsmith.stubs.model.FieldStub;
import dev.stubsmith.stubs.model.MethodStub;
import dev.stubsmith.stubs.model.Parameter;
import dev.stubsmith.stubs.model.StubType;
import dev.stubsmith.stubs.model.TypeParameter;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.lang.model.element.Modifier;

/** Prints single declarations and annotations, as lines without indentation. */
public final class StubPrinter {
  private static final String INDENT = "  ";

  private final UnaryOperator<String> annotationNames;

  /** A printer that asks {@code annotationNames} how to spell each canonical annotation name. */
  public StubPrinter(UnaryOperator<String> annotationNames) {
    this.annotationNames = annotationNames;
  }

  public String annotation(Annotation annotation) {
    return "@" + annotationNames.apply(annotation.type()) + annotation.arguments();
  }

  /** One line for each declaration annotation, then the declaration; a class with its members. */
  public List<String> lines(Declaration declaration) {
    List<String> lines = new ArrayList<>();
    declaration.annotations().forEach(annotation -> lines.add(annotation(annotation)));
    String modifiers =
        Stream.of(Modifier.values())
            .filter(declaration.modifiers()::contains)
            .map(modifier -> modifier + " ")
            .collect(Collectors.joining());
    if (declaration instanceof FieldStub field) {
      lines.add(modifiers + declaredType(field.type()) + " " + field.name() + ";");
    } else if (declaration instanceof MethodStub method) {
      lines.add(modifiers + method(method));
    } else if (declaration instanceof ClassStub type) {
      lines.add(modifiers + header(type) + " {");
      addMembers(type, lines);
      lines.add("}");
    }
    return lines;
  }

  private String header(ClassStub type) {
    String keyword =
        switch (type.kind()) {
          case CLASS -> "class ";
          case INTERFACE -> "interface ";
          case ENUM -> "enum ";
          case ANNOTATION -> "@interface ";
        };
    return prefix(type.typeAnnotations())
        + keyword
        + type.simpleName()
        + typeParameters(type.typeParameters());
  }

  private void addMembers(ClassStub type, List<String> lines) {

    boolean first = true;
    if (type.kind() == ClassStub.ClassKind.ENUM) {
      lines.add(INDENT + ";");
      first = false;
    }
    for (Declaration member : type.members()) {
      if (!first) {
        lines.add("");
      }
      first = false;
      lines(member).forEach(line -> lines.add(line.isEmpty() ? line : INDENT + line));
    }
  }

  private String method(MethodStub method) {
    StringJoiner parameters = new StringJoiner(", ", "(", ")");
    StubType receiver = method.receiver();
    if (receiver != null) {
      parameters.add(declaredType(receiver) + " this");
    }
    method.parameters().forEach(parameter -> parameters.add(parameter(parameter)));
    String generics =
        method.typeParameters().isEmpty() ? "" : typeParameters(method.typeParameters()) + " ";
    StubType result = method.result();
    if (method.isConstructor()) {
      // With a body, the file is also plain Java to any parser.
      return prefix(result.annotations()) + generics + result.simpleName() + parameters + " {}";
    }
    return generics + declaredType(result) + " " + method.name() + parameters + ";";
  }

  private String parameter(Parameter parameter) {
    String type;
    if (parameter.varargs() && parameter.type() instanceof StubType.ArrayOf array) {
      type = declaredType(array.component()) + suffix(array.annotations()) + "...";
    } else {
      type = declaredType(parameter.type());
    }
    return prefix(parameter.annotations()) + type + " " + parameter.name();
  }

  /** A checker reads annotations either among the modifiers or after a qualifier, never both. */
  private String declaredType(StubType type) {
    return prefix(type.element().annotations()) + type(bareElement(type));
  }

  private static StubType bareElement(StubType type) {
    return type.mapElement(element -> element.withAnnotations(List.of()));
  }

  private String type(StubType type) {
    if (type instanceof StubType.Named named) {
      String qualifier = named.name().substring(0, named.name().lastIndexOf('.') + 1);
      return qualifier
          + prefix(named.annotations())
          + named.simpleName()
          + angled(named.arguments().stream().map(this::type).toList());
    }
    if (type instanceof StubType.Wildcard wildcard) {
      StubType bound = wildcard.bound();
      String keyword = wildcard.isSuper() ? " super " : " extends ";
      return prefix(wildcard.annotations()) + "?" + (bound == null ? "" : keyword + type(bound));
    }
    StringBuilder source = new StringBuilder(type(type.element()));
    for (StubType part = type; part instanceof StubType.ArrayOf array; part = array.component()) {
      source.append(suffix(array.annotations())).append("[]");
    }
    return source.toString();
  }

  private String typeParameters(List<TypeParameter> parameters) {
    return angled(parameters.stream().map(this::typeParameter).toList());
  }

  private String typeParameter(TypeParameter parameter) {
    StringJoiner bounds = new StringJoiner(" & ", " extends ", "").setEmptyValue("");
    parameter.bounds().forEach(bound -> bounds.add(type(bound)));
    return prefix(parameter.annotations()) + parameter.name() + bounds;
  }

  private static String angled(List<String> items) {
    return items.isEmpty() ? "" : "<" + String.join(", ", items) + ">";
  }

  private String prefix(List<Annotation> annotations) {
    StringBuilder source = new StringBuilder();
    annotations.forEach(annotation -> source.append(annotation(annotation)).append(' '));
    return source.toString();
  }

  private String suffix(List<Annotation> annotations) {
    return annotations.isEmpty() ? "" : " " + prefix(annotations);
  }
}
