package dev.stubsmith.rewrite.place;

import dev.stubsmith.rewrite.parse.FileDeclarations;
import dev.stubsmith.rewrite.parse.ImplicitRecordMembers;
import dev.stubsmith.rewrite.parse.SourceDeclaration;
import dev.stubsmith.rewrite.parse.SourceSymbol;
import dev.stubsmith.rewrite.parse.SymbolTable;
import dev.stubsmith.rewrite.parse.UnplaceableException;
import dev.stubsmith.sources.Descriptors;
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

/** Chooses the {@link InsertionPoint} for each claim about one source file. */
public final class ClaimPlacer {
  private final FileDeclarations declarations;
  private final InsertionPointFinder points;
  private final SymbolTable symbols;

  public ClaimPlacer(SourceFile file, FileDeclarations declarations, SymbolTable symbols) {
    this.symbols = symbols;
    this.declarations = declarations;
    this.points = new InsertionPointFinder(file.text());
  }

  InsertionPoint pointFor(Target target, SourceSymbol symbol, AnnotationTypeInfo type)
      throws UnplaceableException {
    boolean onType = type.annotatesTypeAt(target, symbol.element().getKind());
    Optional<InsertionPoint> component = componentPoint(target, symbol, type, onType);
    if (component.isPresent()) {
      return component.get();
    }
    SourceDeclaration declaration =
        declarations.find(symbol).orElseThrow(UnplaceableException::noSource);
    String path = target.typePath();
    return switch (target.kind()) {
      case CLASS -> points.above(declaration);
      case METHOD, RETURN -> {
        if (onType) {
          yield points.onType(declaration, path);
        }
        yield type.allows(ElementType.TYPE_USE)
            ? points.afterModifiers(declaration)
            : points.above(declaration);
      }
      case PARAMETER -> {
        SourceDeclaration parameter = parameter(declaration, target);
        // Among the modifiers, one that can be both is both; but there it would be about an
        // array's elements.
        boolean both =
            path.isEmpty() && type.allows(ElementType.PARAMETER) && !isArray(symbol, target);
        yield onType && both
            ? points.afterModifiers(parameter)
            : onVariable(parameter, onType, path);
      }
      case RECEIVER -> points.onReceiver(declaration, receiverType(symbol.element()), path);
      case FIELD -> {
        if (symbol.element().getKind() == ElementKind.ENUM_CONSTANT) {
          yield points.above(declaration);
        }
        InsertionPoint point =
            onType ? points.onType(declaration, path) : points.above(declaration);
        // Brackets after a field's name are its own.
        yield point.offset() > declaration.nameStart()
            ? point
            : point.sharedBy(declarations.declaratorsWith(declaration));
      }
    };
  }

  private Set<Element> writtenOut(SourceSymbol record) {
    return symbols.membersOf(record).stream()
        .filter(
            member ->
                declarations
                    .find(member)
                    .filter(found -> !points.isCompactConstructor(found))
                    .isPresent())
        .map(SourceSymbol::element)
        .collect(Collectors.toSet());
  }

  private InsertionPoint onVariable(SourceDeclaration variable, boolean onType, String path)
      throws UnplaceableException {
    return onType ? points.onType(variable, path) : points.before(variable);
  }

  private static SourceDeclaration parameter(SourceDeclaration declaration, Target target)
      throws UnplaceableException {
    if (target.parameter() < 1 || target.parameter() > declaration.parameters().size()) {
      throw new UnplaceableException("the source has no such parameter");
    }
    return declaration.parameters().get(target.parameter() - 1);
  }

  private static boolean isArray(SourceSymbol method, Target parameter) {
    return ((ExecutableElement) method.element())
            .getParameters()
            .get(parameter.parameter() - 1)
            .asType()
            .getKind()
        == TypeKind.ARRAY;
  }

  private static String receiverType(Element method) throws UnplaceableException {
    TypeElement owner = Descriptors.outerOf(method);
    if (method.getKind() != ElementKind.METHOD
        || method.getModifiers().contains(Modifier.STATIC)
        || owner.getNestingKind() == NestingKind.ANONYMOUS) {
      throw new UnplaceableException("it has no receiver that can be named");
    }
    StringJoiner variables = new StringJoiner(", ", "<", ">").setEmptyValue("");
    owner.getTypeParameters().forEach(variable -> variables.add(variable.getSimpleName()));
    return owner.getSimpleName() + variables.toString();
  }

  /**
   * A record's component stands for its field, and for its accessor and constructor parameter
   * unless those are written out. An annotation there reaches each that it can (JLS 8.10.3).
   */
  private Optional<InsertionPoint> componentPoint(
      Target target, SourceSymbol symbol, AnnotationTypeInfo type, boolean onType)
      throws UnplaceableException {
    SourceSymbol owner = symbol.owner();
    if (owner == null || owner.element().getKind() != ElementKind.RECORD) {
      return Optional.empty();
    }
    SourceDeclaration record = declarations.find(owner).orElseThrow(UnplaceableException::noSource);
    ImplicitRecordMembers implicit =
        new ImplicitRecordMembers((TypeElement) owner.element(), writtenOut(owner));
    int index = implicit.componentBehind(symbol.element(), target);
    boolean onField = onType || type.allows(ElementType.FIELD);
    boolean onParameter = onType || type.allows(ElementType.PARAMETER);
    if (index < 0 || !(onField || onParameter)) {
      return Optional.empty();
    }
    boolean onAccessor = onType || type.allows(ElementType.METHOD);
    int sharers =
        (onField ? 1 : 0)
            + (onAccessor && implicit.hasImplicitAccessor(index) ? 1 : 0)
            + (onParameter && implicit.hasImplicitParameters() ? 1 : 0);
    return Optional.of(
        onVariable(points.componentsOf(record).get(index), onType, target.typePath())
            .sharedBy(sharers));
  }
}
