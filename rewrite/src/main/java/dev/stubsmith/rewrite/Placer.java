package dev.stubsmith.rewrite;

import dev.stubsmith.sources.SourceFile;
import dev.stubsmith.stubs.claim.Target;
import java.lang.annotation.ElementType;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.NestingKind;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.TypeKind;

/** Chooses the spot for each claim about one file. */
final class Placer {
  private final Outline outline;
  private final Spots spots;
  private final Symbols symbols;

  Placer(SourceFile file, Outline outline, Symbols symbols) {
    this.symbols = symbols;
    this.outline = outline;
    this.spots = new Spots(file.text());
  }

  Spot spotFor(Target target, Symbol symbol, AnnotationType type) throws Unplaceable {
    boolean onType = type.annotatesTypeAt(target, symbol.element().getKind());
    Optional<Spot> component = componentSpot(target, symbol, type, onType);
    if (component.isPresent()) {
      return component.get();
    }
    Declaration declaration = outline.find(symbol).orElseThrow(Unplaceable::noSource);
    String path = target.typePath();
    return switch (target.kind()) {
      case CLASS -> spots.above(declaration);
      case METHOD, RETURN -> {
        if (onType) {
          yield spots.onType(declaration, path);
        }
        yield type.allows(ElementType.TYPE_USE)
            ? spots.afterModifiers(declaration)
            : spots.above(declaration);
      }
      case PARAMETER -> {
        Declaration parameter = parameter(declaration, target);
        // Among the modifiers, one that can be both is both; but there it would be about an
        // array's elements.
        boolean both =
            path.isEmpty() && type.allows(ElementType.PARAMETER) && !isArray(symbol, target);
        yield onType && both
            ? spots.afterModifiers(parameter)
            : onVariable(parameter, onType, path);
      }
      case RECEIVER -> spots.onReceiver(declaration, receiverType(symbol.element()), path);
      case FIELD -> {
        if (symbol.element().getKind() == ElementKind.ENUM_CONSTANT) {
          yield spots.above(declaration);
        }
        Spot spot = onType ? spots.onType(declaration, path) : spots.above(declaration);
        // Brackets after a field's name are its own.
        yield spot.offset() > declaration.nameStart()
            ? spot
            : spot.sharedBy(outline.declaratorsWith(declaration));
      }
    };
  }

  private Set<Element> writtenOut(Symbol record) {
    return symbols.membersOf(record).stream()
        .filter(
            member ->
                outline
                    .find(member)
                    .filter(found -> !spots.isCompactConstructor(found))
                    .isPresent())
        .map(Symbol::element)
        .collect(Collectors.toSet());
  }

  private Spot onVariable(Declaration variable, boolean onType, String path) throws Unplaceable {
    return onType ? spots.onType(variable, path) : spots.before(variable);
  }

  private static Declaration parameter(Declaration declaration, Target target) throws Unplaceable {
    if (target.parameter() < 1 || target.parameter() > declaration.parameters().size()) {
      throw new Unplaceable("the source has no such parameter");
    }
    return declaration.parameters().get(target.parameter() - 1);
  }

  private static boolean isArray(Symbol method, Target parameter) {
    return ((ExecutableElement) method.element())
            .getParameters()
            .get(parameter.parameter() - 1)
            .asType()
            .getKind()
        == TypeKind.ARRAY;
  }

  private static String receiverType(Element method) throws Unplaceable {
    TypeElement owner = Descriptors.outerOf(method);
    if (method.getKind() != ElementKind.METHOD
        || method.getModifiers().contains(Modifier.STATIC)
        || owner.getNestingKind() == NestingKind.ANONYMOUS) {
      throw new Unplaceable("it has no receiver that can be named");
    }
    StringJoiner variables = new StringJoiner(", ", "<", ">").setEmptyValue("");
    owner.getTypeParameters().forEach(variable -> variables.add(variable.getSimpleName()));
    return owner.getSimpleName() + variables.toString();
  }

  /**
   * A record's component stands for its field, and for its accessor and constructor parameter
   * unless those are written out. An annotation there reaches each that it can (JLS 8.10.3).
   */
  private Optional<Spot> componentSpot(
      Target target, Symbol symbol, AnnotationType type, boolean onType) throws Unplaceable {
    Symbol owner = symbol.owner();
    if (owner == null || owner.element().getKind() != ElementKind.RECORD) {
      return Optional.empty();
    }
    Declaration record = outline.find(owner).orElseThrow(Unplaceable::noSource);
    RecordParts parts = new RecordParts((TypeElement) owner.element(), writtenOut(owner));
    int index = parts.componentBehind(symbol.element(), target);
    boolean onField = onType || type.allows(ElementType.FIELD);
    boolean onParameter = onType || type.allows(ElementType.PARAMETER);
    if (index < 0 || !(onField || onParameter)) {
      return Optional.empty();
    }
    boolean onAccessor = onType || type.allows(ElementType.METHOD);
    int sharers =
        (onField ? 1 : 0)
            + (onAccessor && parts.hasImplicitAccessor(index) ? 1 : 0)
            + (onParameter && parts.hasImplicitParameters() ? 1 : 0);
    return Optional.of(
        onVariable(spots.componentsOf(record).get(index), onType, target.typePath())
            .sharedBy(sharers));
  }
}
